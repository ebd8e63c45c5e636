<ServerManagerConfiguration>
  <ProxyGroup name="sources">
    <SourceProxy name="AMRVACReader" label="AMRVAC Reader" class="vtkUSlipAMRVACReader">
      <Documentation short_help="Read MPI-AMRVAC snapshots.">Reads the .dat snapshots of an
      MPI-AMRVAC run as blocks of cells in real space, with B and V in Cartesian components and in
      code units. The geometry and the periodic axes come from the file.</Documentation>
      @FileNames@
      @TimeSeries@
      <StringVectorProperty name="ParameterFile" label="Parameter File" command="SetText"
                            initial_string="ParameterFile" number_of_elements="1" default_values="">
        <FileListDomain name="files"/>
        <Hints>
          <FileChooser extensions="par" file_description="AMRVAC parameter files"/>
        </Hints>
        <Documentation>The run's .par file. Only that tells whether the mesh is stretched, and
        whether B lacks a background field (B0field). If this is empty, the reader looks in the
        snapshot's folder and in the one above. None stands for a run with neither.</Documentation>
      </StringVectorProperty>
      <IntVectorProperty name="MergeBlocks" label="Merge Blocks" command="SetNumbers"
                         initial_string="MergeBlocks" number_of_elements="1" default_values="1">
        <BooleanDomain name="bool"/>
        <Documentation>Join neighbouring blocks of one level into a few large boxes, which makes
        every filter faster. Switch this off to see the run's own blocks.</Documentation>
      </IntVectorProperty>
      @CellArrays@
      <Hints>
        <ReaderFactory extensions="dat" file_description="MPI-AMRVAC snapshots"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
