<ServerManagerConfiguration>
  <ProxyGroup name="sources">
    <SourceProxy name="ARMSReader" label="ARMS Reader" class="vtkUSlipARMSReader">
      <Documentation short_help="Read ARMS snapshots.">Reads the flicks or bfield snapshots of an
      ARMS run, with the header beside them, as one grid for each leaf block. The points are in real
      space and the vectors in Cartesian components. Level is the refinement level, and
      RelativeResistivity is 2 to the power of minus Level, for USlip's Resistivity
      Array.</Documentation>
      @FileNames@
      @TimeSeries@
      <IntVectorProperty name="MergeBlocks" label="Merge Blocks" command="SetNumbers"
                         initial_string="MergeBlocks" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>Join neighbouring blocks of one level into a few large boxes, with the same
        values. With thousands of blocks, this makes every filter many times
        faster.</Documentation>
      </IntVectorProperty>
      @PointArrays@
      <Hints>
        <ReaderFactory filename_patterns="flicks.* bfield.*" file_description="ARMS snapshots"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
