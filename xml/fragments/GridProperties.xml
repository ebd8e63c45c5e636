<StringVectorProperty name="MagneticField" label="Magnetic Field" command="SetInputArrayToProcess"
                      number_of_elements="5" element_types="0 0 0 0 2"
                      default_values="0;0;0;0;Automatic" default_values_delimiter=";">
  <ArrayListDomain name="array_list" input_domain_name="vectors" none_string="Automatic">
    <RequiredProperties>
      <Property name="Input" function="Input"/>
    </RequiredProperties>
  </ArrayListDomain>
  <Documentation>The magnetic field, on points or on cells. Automatic takes the array called B (or
  a name like it), or else the only vector array.</Documentation>
</StringVectorProperty>
<IntVectorProperty name="PeriodicX" label="Periodic X" command="SetPeriodicX"
                   number_of_elements="1" default_values="0">
  <BooleanDomain name="bool"/>
  <Documentation>The field repeats along x. Filters after USlip inherit this.</Documentation>
</IntVectorProperty>
<IntVectorProperty name="PeriodicY" label="Periodic Y" command="SetPeriodicY"
                   number_of_elements="1" default_values="0">
  <BooleanDomain name="bool"/>
  <Documentation>The field repeats along y. Filters after USlip inherit this.</Documentation>
</IntVectorProperty>
<IntVectorProperty name="PeriodicZ" label="Periodic Z" command="SetPeriodicZ"
                   number_of_elements="1" default_values="0">
  <BooleanDomain name="bool"/>
  <Documentation>The field repeats along z, in a box or a cylinder. A full turn in phi is periodic
  without being told. Filters after USlip inherit this.</Documentation>
</IntVectorProperty>
<DoubleVectorProperty name="Period" label="Period" command="SetPeriod" number_of_elements="3"
                      default_values="0 0 0" panel_visibility="advanced">
  <Documentation>The period along each periodic axis. With 0 it is what the reader recorded, or
  else the mesh's extent for cell data. For point data it is the span if the two end planes are
  equal, and otherwise the span plus one spacing.</Documentation>
</DoubleVectorProperty>
<IntVectorProperty name="Geometry" label="Geometry" command="SetGeometry" number_of_elements="1"
                   default_values="0" panel_visibility="advanced">
  <EnumerationDomain name="enum">
    <Entry value="0" text="Automatic"/>
    <Entry value="1" text="Cartesian"/>
    <Entry value="2" text="Spherical"/>
    <Entry value="3" text="Cylindrical"/>
    <Entry value="4" text="Curvilinear"/>
  </EnumerationDomain>
  <Documentation>The mesh's coordinate system. Automatic recognises it from the points. A single
  plane can fit more than one, and then needs a choice.</Documentation>
</IntVectorProperty>
<PropertyGroup label="Grid">
  <Property name="MagneticField"/>
  <Property name="PeriodicX"/>
  <Property name="PeriodicY"/>
  <Property name="PeriodicZ"/>
  <Property name="Period"/>
  <Property name="Geometry"/>
</PropertyGroup>
