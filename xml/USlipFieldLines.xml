<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="USlipFieldLines" label="USlip Field Lines" class="vtkUSlipFieldLines">
      <Documentation short_help="Field lines from seeds that you drag, with the slip along them.">
      Traces one magnetic field line through each seed of a line or a cloud of points. The lines
      carry the input's arrays and, after USlip, the slip velocity VSlip accumulated from the
      seed.</Documentation>
      @GridInput@
      <InputProperty name="Source" label="Seed Type" command="SetInputConnection" port_index="1">
        <ProxyGroupDomain name="groups">
          <Group name="seed_sources"/>
        </ProxyGroupDomain>
        <ProxyListDomain name="proxy_list">
          <Group name="seed_sources" default="HighResLineSource"/>
        </ProxyListDomain>
        <Documentation>The shape on which the seeds lie. Drag it in the view.</Documentation>
      </InputProperty>
      <PropertyGroup label="Seeds">
        <Property name="Source"/>
      </PropertyGroup>
      @LineProperties@
      @GridProperties@
      <Hints>
        <ShowInMenu category="USlip"/>
        <Visibility replace_input="2"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
