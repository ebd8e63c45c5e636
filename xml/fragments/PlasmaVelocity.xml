<StringVectorProperty name="Velocity" label="Velocity" command="ChooseArray"
                      initial_string="Velocity" number_of_elements="5" element_types="0 0 0 0 2"
                      default_values="1;0;0;0;Automatic" default_values_delimiter=";">
  <ArrayListDomain name="array_list" input_domain_name="vectors" none_string="Automatic">
    <RequiredProperties>
      <Property name="Input" function="Input"/>
    </RequiredProperties>
  </ArrayListDomain>
  <Documentation>The velocity, in grid lengths per unit of time, on the same points or cells as the
  magnetic field. Automatic takes the vector called V.</Documentation>
  <Hints>
    <NoDefault/>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="PlasmaAtRest"
                             value="0"/>
  </Hints>
</StringVectorProperty>
<IntVectorProperty name="PlasmaAtRest" label="Plasma At Rest" command="SetNumbers"
                   initial_string="PlasmaAtRest" number_of_elements="1" default_values="0">
  <BooleanDomain name="bool"/>
  <Documentation>The velocity is zero everywhere, so the input needs no array for it.</Documentation>
</IntVectorProperty>
