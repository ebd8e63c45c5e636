<InputProperty name="Input" command="SetInputConnection" port_index="0">
  <ProxyGroupDomain name="groups">
    <Group name="sources"/>
    <Group name="filters"/>
  </ProxyGroupDomain>
  <DataTypeDomain name="input_type">
    <DataType value="vtkImageData"/>
    <DataType value="vtkRectilinearGrid"/>
    <DataType value="vtkStructuredGrid"/>
    <DataType value="vtkUnstructuredGrid"/>
  </DataTypeDomain>
  <InputArrayDomain name="vectors" attribute_type="any" number_of_components="3" optional="1"/>
  <InputArrayDomain name="scalars" attribute_type="any" number_of_components="1" optional="1"/>
  <Documentation>Image data, a rectilinear grid, a structured grid, or a composite of them, in real
  space and with vectors in Cartesian components. An unstructured mesh is refused: apply USlip Rebuild
  Grid to it first.</Documentation>
</InputProperty>
