<ServerManagerConfiguration>
  <ProxyGroup name="sources">
    <SourceProxy name="DUMFRICReader" label="DUMFRIC Reader" class="vtkUSlipDUMFRICReader">
      <Documentation short_help="Read DUMFRIC snapshots.">Reads DUMFRIC's netCDF files as a
      spherical grid in real space, with B on its nodes in Cartesian components. Choose
      StaggeredCurlB as USlip's Supplied Curl B: it is free of the false currents that averaging B to
      the nodes creates. The time, from the file's name, is in hours since 1970.</Documentation>
      @FileNames@
      @TimeSeries@
      @PointArrays@
      <Hints>
        <ReaderFactory extensions="nc nc4" file_description="DUMFRIC snapshots"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
