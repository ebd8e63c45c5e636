<InputProperty name="Source" label="Seed Source" command="SetInputConnection" port_index="1">
  <ProxyGroupDomain name="groups">
    <Group name="sources"/>
    <Group name="filters"/>
  </ProxyGroupDomain>
  <DataTypeDomain name="input_type">
    <DataType value="vtkDataSet"/>
  </DataTypeDomain>
  <Documentation>Any data set. Each of its points is a seed.</Documentation>
</InputProperty>
