<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="USlipRebuildGrid" label="USlip Rebuild Grid" class="vtkUSlipRebuildGrid">
      <Documentation short_help="Recover the structured blocks of an unstructured mesh.">Many codes
      save a structured or block-refined grid as unstructured cells, as in a .vtu file. This
      recovers the grid as a few large blocks, with every value unchanged, so that the other USlip
      filters can use it.</Documentation>
      <InputProperty name="Input" command="SetInputConnection" port_index="0">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkUnstructuredGrid"/>
        </DataTypeDomain>
        <Documentation>An unstructured mesh, or a composite of them, of hexahedra or voxels, or else
        of quadrilaterals or pixels. The cells may be in any order.</Documentation>
      </InputProperty>
      <Hints>
        <ShowInMenu category="USlip"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
