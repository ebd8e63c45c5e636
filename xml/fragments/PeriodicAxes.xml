<IntVectorProperty name="PeriodicX" label="Periodic X" command="SetNumbers"
                   initial_string="PeriodicX" number_of_elements="1" default_values="0">
  <BooleanDomain name="bool"/>
  <Documentation>The field repeats along x. On a turned box, x, y and z mean the first, second and
  third index. Filters after USlip inherit this.</Documentation>
</IntVectorProperty>
<IntVectorProperty name="PeriodicY" label="Periodic Y" command="SetNumbers"
                   initial_string="PeriodicY" number_of_elements="1" default_values="0">
  <BooleanDomain name="bool"/>
  <Documentation>The field repeats along y. On a cylindrical wedge it repeats in phi. Filters after
  USlip inherit this.</Documentation>
</IntVectorProperty>
<IntVectorProperty name="PeriodicZ" label="Periodic Z" command="SetNumbers"
                   initial_string="PeriodicZ" number_of_elements="1" default_values="0">
  <BooleanDomain name="bool"/>
  <Documentation>The field repeats along z, in a box or a cylinder. On a spherical wedge it repeats
  in phi. A full turn is periodic without being told. Filters after USlip inherit this.
  </Documentation>
</IntVectorProperty>
