<StringVectorProperty name="CellArrayInfo" command="GetArraySelection" information_only="1"
                      si_class="vtkSIDataArraySelectionProperty"
                      number_of_elements_per_command="2">
  <Documentation>The arrays that the file offers.</Documentation>
</StringVectorProperty>
<StringVectorProperty name="CellArrays" label="Cell Arrays" command="GetArraySelection"
                      si_class="vtkSIDataArraySelectionProperty"
                      information_property="CellArrayInfo" element_types="2 0"
                      number_of_elements="0" number_of_elements_per_command="2" repeat_command="1">
  <ArraySelectionDomain name="array_list">
    <RequiredProperties>
      <Property name="CellArrayInfo" function="ArrayList"/>
    </RequiredProperties>
  </ArraySelectionDomain>
  <Documentation>The arrays to read. USlip needs only B.</Documentation>
</StringVectorProperty>
