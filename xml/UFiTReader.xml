<ServerManagerConfiguration>
  <ProxyGroup name="sources">
    <SourceProxy name="UFiTReader" label="UFiT Reader" class="vtkUSlipUFiTReader">
      <Documentation short_help="Read UFiT's binary fields.">Reads a UFiT .bin file (plain, with a
      grid for each component, or with slippage appended) as a grid in real space, with B in
      Cartesian components.</Documentation>
      @FileNames@
      @TimeSeries@
      <IntVectorProperty name="Geometry" label="Geometry" command="SetNumbers"
                         initial_string="Geometry" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Automatic"/>
          <Entry value="1" text="Cartesian"/>
          <Entry value="2" text="Spherical"/>
          <Entry value="3" text="Cylindrical"/>
        </EnumerationDomain>
        <Documentation>What the axes are, which the file does not say: x, y, z; or r, theta, phi; or
        r, phi, z. Automatic tells from their ranges, and if they leave it in doubt, takes Cartesian
        with a warning.</Documentation>
      </IntVectorProperty>
      @PointArrays@
      <Hints>
        <ReaderFactory extensions="bin" file_description="UFiT fields"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
