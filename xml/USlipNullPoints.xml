<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="USlipNullPoints" label="USlip Null Points" class="vtkUSlipNullPoints">
      <Documentation short_help="Find the points where the magnetic field vanishes.">Finds the
      isolated nulls of the magnetic field by the trilinear method, and gives each its sign,
      eigenvalues, spine and fan. On a grid with one sample along an axis, finds the X and O points
      of the field in the plane.</Documentation>
      @GridInput@
      @GridProperties@
      <Hints>
        <ShowInMenu category="USlip"/>
        <Visibility replace_input="0"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
