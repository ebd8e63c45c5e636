<IntVectorProperty name="Geometry" label="Geometry" command="SetNumbers" initial_string="Geometry"
                   number_of_elements="1" default_values="0" panel_visibility="advanced">
  <EnumerationDomain name="enum">
    <Entry value="0" text="Automatic"/>
    <Entry value="1" text="Cartesian"/>
    <Entry value="2" text="Spherical"/>
    <Entry value="3" text="Cylindrical"/>
    <Entry value="4" text="Curvilinear"/>
  </EnumerationDomain>
  <Documentation>The mesh's coordinate system. Automatic recognises it from the points, in any
  position. A single plane can fit more than one, and then needs a choice. A choice also accepts
  points that fit only roughly.</Documentation>
</IntVectorProperty>
