<StringVectorProperty name="MagneticField" label="Magnetic Field" command="ChooseArray"
                      initial_string="MagneticField" number_of_elements="5"
                      element_types="0 0 0 0 2" default_values="0;0;0;0;Automatic"
                      default_values_delimiter=";">
  <ArrayListDomain name="array_list" input_domain_name="vectors" none_string="Automatic">
    <RequiredProperties>
      <Property name="Input" function="Input"/>
    </RequiredProperties>
  </ArrayListDomain>
  <Hints><NoDefault/></Hints>
  <Documentation>The magnetic field, on points or on cells. Automatic takes the array called B (or
  a name like it), or else the only vector array.</Documentation>
</StringVectorProperty>
@PeriodicAxes@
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
