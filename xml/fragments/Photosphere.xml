<IntVectorProperty name="Photosphere" label="Photosphere" command="SetNumbers"
                   initial_string="Photosphere" number_of_elements="1" default_values="0">
  <EnumerationDomain name="enum">
    <Entry value="0" text="Automatic"/>
    <Entry value="1" text="Low X or R"/>
    <Entry value="2" text="High X or R"/>
    <Entry value="3" text="Low Y or Theta"/>
    <Entry value="4" text="High Y or Theta"/>
    <Entry value="5" text="Low Z or Phi"/>
    <Entry value="6" text="High Z or Phi"/>
  </EnumerationDomain>
  <Documentation>The wall on which closed lines have both feet. Automatic is the lowest z, or
  a sphere's inner radius. On a cylinder the second pair of walls is that of phi; on a general
  grid the three pairs are those of i, j and k.</Documentation>
</IntVectorProperty>
