<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="USlipNullPoints" label="USlip Null Points" class="vtkUSlipNullPoints">
      <Documentation short_help="Find the points where the magnetic field vanishes.">Finds the
      isolated nulls of the magnetic field by the trilinear method, and gives each its sign,
      eigenvalues, spine and fan. On a grid with one sample along an axis, finds the X and O points
      of the field in the plane.</Documentation>
      @GridInput@
      <DoubleVectorProperty name="InnerRadius" label="Inner Radius" command="SetNumbers"
                            initial_string="InnerRadius" number_of_elements="1" default_values="0">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>For a planet or a star within the grid. Nulls that are nearer than this to
        the origin are left out.</Documentation>
      </DoubleVectorProperty>
      @GridProperties@
      <Hints>
        <ShowInMenu category="USlip"/>
        <Visibility replace_input="0"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
