<StringVectorProperty name="MagneticField" label="Magnetic Field" command="ChooseArray"
                      initial_string="MagneticField" number_of_elements="5"
                      element_types="0 0 0 0 2" default_values="0;0;0;0;Automatic"
                      default_values_delimiter=";">
  <ArrayListDomain name="array_list" input_domain_name="vectors" none_string="Automatic">
    <RequiredProperties>
      <Property name="Input" function="Input"/>
    </RequiredProperties>
  </ArrayListDomain>
  <Documentation>The magnetic field, on points or on cells. Automatic takes the array called B (or
  a name like it), or else the only vector array.</Documentation>
</StringVectorProperty>
@PeriodicSides@
<IntVectorProperty name="PeriodicZ" label="Periodic Z" command="SetNumbers"
                   initial_string="PeriodicZ" number_of_elements="1" default_values="0">
  <BooleanDomain name="bool"/>
  <Documentation>The field repeats along z, in a box or a cylinder. A full turn in phi is periodic
  without being told. Filters after USlip inherit this.</Documentation>
</IntVectorProperty>
@Period@
@Geometry@
<PropertyGroup label="Grid">
  <Property name="MagneticField"/>
  <Property name="PeriodicX"/>
  <Property name="PeriodicY"/>
  <Property name="PeriodicZ"/>
  <Property name="Period"/>
  <Property name="Geometry"/>
</PropertyGroup>
