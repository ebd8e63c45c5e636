<StringVectorProperty name="RateArray" label="Rate Array" command="ChooseArray"
                      initial_string="RateArray" number_of_elements="5" element_types="0 0 0 0 2"
                      default_values="1;0;0;0;Automatic" default_values_delimiter=";">
  <ArrayListDomain name="array_list" input_domain_name="scalars" none_string="Automatic">
    <RequiredProperties>
      <Property name="Input" function="Input"/>
    </RequiredProperties>
  </ArrayListDomain>
  <Hints><NoDefault/></Hints>
  <Documentation>The scalar that says where the slippage is strong. Automatic takes
  SigmaSignificantMagnitude if the input has it, and otherwise SigmaMagnitude.</Documentation>
</StringVectorProperty>
<IntVectorProperty name="Resolution" label="Resolution" command="SetNumbers"
                   initial_string="Resolution" number_of_elements="1" default_values="300">
  <IntRangeDomain name="range" min="2"/>
  <Documentation>The number of points along the photosphere's longer side. The other side gets about
  the same spacing.</Documentation>
</IntVectorProperty>
<DoubleVectorProperty name="InnerRadius" label="Inner Radius" command="SetNumbers"
                      initial_string="InnerRadius" number_of_elements="1" default_values="0">
  <DoubleRangeDomain name="range" min="0"/>
  <Documentation>For a planet or a star within the grid. The sphere of this radius about the origin
  is the automatic photosphere. With 0 there is no such sphere.</Documentation>
</DoubleVectorProperty>
