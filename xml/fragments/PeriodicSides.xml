<IntVectorProperty name="PeriodicX" label="Periodic X" command="SetNumbers"
                   initial_string="PeriodicX" number_of_elements="1" default_values="0">
  <BooleanDomain name="bool"/>
  <Documentation>The field repeats along x. Filters after USlip inherit this.</Documentation>
</IntVectorProperty>
<IntVectorProperty name="PeriodicY" label="Periodic Y" command="SetNumbers"
                   initial_string="PeriodicY" number_of_elements="1" default_values="0">
  <BooleanDomain name="bool"/>
  <Documentation>The field repeats along y. Filters after USlip inherit this.</Documentation>
</IntVectorProperty>
