<ServerManagerConfiguration>
  <ProxyGroup name="sources">
    <SourceProxy name="UFiTSeedReader" label="UFiT Seed Reader" class="vtkUSlipUFiTSeedReader">
      <Documentation short_help="Read UFiT's seed files.">Reads a UFiT .inp file, text or binary, as
      seeds for field lines or a map: a list as points, and three axes as a structured
      grid.</Documentation>
      @FileNames@
      <IntVectorProperty name="Geometry" label="Geometry" command="SetNumbers"
                         initial_string="Geometry" number_of_elements="1" default_values="1">
        <EnumerationDomain name="enum">
          <Entry value="1" text="Cartesian"/>
          <Entry value="2" text="Spherical"/>
          <Entry value="3" text="Cylindrical"/>
        </EnumerationDomain>
        <Documentation>The coordinates of the field that the seeds were made for, which the file
        does not say: x, y, z; or r, theta, phi; or r, phi, z. Angles are in radians.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="MadeForARMS" label="Made For ARMS" command="SetNumbers"
                         initial_string="MadeForARMS" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>The seeds were made for UFiT on a spherical ARMS run. UFiT adds pi to such a
        run's longitudes, so this takes it off again.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Geometry"
                                   value="2"/>
        </Hints>
      </IntVectorProperty>
      <Hints>
        <ReaderFactory extensions="inp" file_description="UFiT seeds"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
