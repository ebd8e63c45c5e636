<DoubleVectorProperty name="InnerRadius" label="Inner Radius" command="SetNumbers"
                      initial_string="InnerRadius" number_of_elements="1" default_values="0">
  <DoubleRangeDomain name="range" min="0"/>
  <Documentation>For a planet or a star within the grid. Lines end on the sphere of this radius
  about the origin, with end code 7, and it is the automatic photosphere. With 0 there is no such
  sphere.</Documentation>
</DoubleVectorProperty>
<DoubleVectorProperty name="MaximumLength" label="Maximum Length" command="SetNumbers"
                      initial_string="MaximumLength" number_of_elements="1" default_values="0">
  <DoubleRangeDomain name="range" min="0"/>
  <Documentation>How far to follow a line each way from its seed, in grid units. With 0 it is ten
  times the diagonal of the grid.</Documentation>
</DoubleVectorProperty>
<IntVectorProperty name="MaximumSteps" label="Maximum Steps" command="SetNumbers"
                   initial_string="MaximumSteps" number_of_elements="1" default_values="100000"
                   panel_visibility="advanced">
  <IntRangeDomain name="range" min="1"/>
  <Documentation>The most steps to take each way from a seed. A step is usually one or two cells
  long.</Documentation>
</IntVectorProperty>
<DoubleVectorProperty name="Tolerance" label="Tolerance" command="SetNumbers"
                      initial_string="Tolerance" number_of_elements="1" default_values="0.001"
                      panel_visibility="advanced">
  <DoubleRangeDomain name="range" min="1e-12"/>
  <Documentation>The error in position that one step may make, in cell widths, from 1e-12 to 1. It
  is also the relative error allowed in what a line carries along.</Documentation>
</DoubleVectorProperty>
