<ServerManagerConfiguration>
  <ProxyGroup name="sources">
    <SourceProxy name="PSIReader" label="PSI Reader" class="vtkUSlipPSIReader">
      <Documentation short_help="Read MAS, POT3D and MapFL fields.">Reads Predictive Science's HDF5
      files as a spherical grid in real space, with B on its nodes in Cartesian components. Open any
      one of br, bt and bp: the reader finds the others, and the velocity and scalars of the same
      step. Choose StaggeredCurlB as USlip's Supplied Curl B: it is free of the false currents that
      averaging B to the nodes creates.</Documentation>
      @FileNames@
      @TimeSeries@
      @PointArrays@
      <Hints>
        <ReaderFactory extensions="h5" file_description="MAS, POT3D and MapFL fields"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
