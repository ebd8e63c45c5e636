<ServerManagerConfiguration>
  <ProxyGroup name="sources">
    <SourceProxy name="Lare3dReader" label="Lare3d Reader" class="vtkUSlipLare3dReader">
      <Documentation short_help="Read Lare3d snapshots.">Reads the SDF snapshots of a Lare3d run as
      a rectilinear grid, with the magnetic field B and the other variables on its points, in code
      units. The normalisation in lare3d.dat becomes field data.</Documentation>
      @FileNames@
      @TimeSeries@
      <IntVectorProperty name="Mesh" label="Mesh" command="SetNumbers" initial_string="Mesh"
                         number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Cell Centres"/>
          <Entry value="1" text="Nodes"/>
        </EnumerationDomain>
        <Documentation>Where the points are. Cell Centres is best for B and so for slippage. Nodes
        reaches the walls and gives the velocity V as the simulation holds it, which is what
        carries footpoints along the floor.</Documentation>
      </IntVectorProperty>
      @PointArrays@
      <Hints>
        <ReaderFactory extensions="sdf" file_description="Lare3d snapshots"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
