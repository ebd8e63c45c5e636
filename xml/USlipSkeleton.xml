<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="USlipSkeleton" label="USlip Skeleton" class="vtkUSlipSkeleton">
      <Documentation short_help="The spines and fan surfaces of all nulls.">Finds the nulls of the
      magnetic field, and draws the spines of each as lines and its fan as a surface. Both carry the
      input's arrays.</Documentation>
      @GridInput@
      @TracingProperties@
      <PropertyGroup label="Tracing">
        <Property name="MaximumLength"/>
        <Property name="MaximumSteps"/>
        <Property name="Tolerance"/>
      </PropertyGroup>
      @GridProperties@
      <Hints>
        <ShowInMenu category="USlip"/>
        <Visibility replace_input="2"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
