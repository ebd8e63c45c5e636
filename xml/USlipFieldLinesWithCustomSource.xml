<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="USlipFieldLinesWithCustomSource" label="USlip Field Lines With Custom Source"
                 class="vtkUSlipFieldLines">
      <Documentation short_help="Field lines from the points of any data set.">Traces one magnetic
      field line through each point of the seed source. The lines carry the input's arrays and,
      after USlip, the slip velocity VSlip accumulated from the seed.</Documentation>
      @GridInput@
      @SeedSourceInput@
      @LineProperties@
      @GridProperties@
      <Hints>
        <ShowInMenu category="USlip"/>
        <Visibility replace_input="2"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
