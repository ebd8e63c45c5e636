<StringVectorProperty name="PointArrayInfo" command="GetArraySelection" information_only="1"
                      si_class="vtkSIDataArraySelectionProperty"
                      number_of_elements_per_command="2">
  <Documentation>The arrays that the file offers.</Documentation>
</StringVectorProperty>
<StringVectorProperty name="PointArrays" label="Point Arrays" command="GetArraySelection"
                      si_class="vtkSIDataArraySelectionProperty"
                      information_property="PointArrayInfo" element_types="2 0"
                      number_of_elements="0" number_of_elements_per_command="2" repeat_command="1">
  <ArraySelectionDomain name="array_list">
    <RequiredProperties>
      <Property name="PointArrayInfo" function="ArrayList"/>
    </RequiredProperties>
  </ArraySelectionDomain>
  <Documentation>The arrays to read. USlip needs only B.</Documentation>
</StringVectorProperty>
