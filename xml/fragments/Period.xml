<DoubleVectorProperty name="Period" label="Period" command="SetNumbers" initial_string="Period"
                      number_of_elements="3" default_values="0 0 0" panel_visibility="advanced">
  <Documentation>The period along each periodic axis. With 0 it is what the reader recorded, or
  else the mesh's extent for cell data. For point data it is the span if the two end planes are
  equal, and otherwise the span plus one spacing. Another is taken if only that makes the field
  smooth, as with ghost layers. A period in phi is in radians.</Documentation>
</DoubleVectorProperty>
