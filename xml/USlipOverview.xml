<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="USlipOverview" label="USlip Overview" class="vtkUSlipOverview">
      <Documentation short_help="The whole picture of the slippage in one Apply.">Draws an isosurface
      of the slippage rate, field lines through the places that slip most, the photosphere with its
      signed log Q, and the null points. Each is an output of its own. Apply it to USlip's output;
      on any other field it computes the scaled rate itself.</Documentation>
      @GridInput@
      <OutputPort name="Isosurface" index="0"/>
      <OutputPort name="Field Lines" index="1"/>
      <OutputPort name="Photosphere" index="2"/>
      <OutputPort name="Nulls" index="3"/>
      <DoubleVectorProperty name="Level" label="Level" command="SetNumbers" initial_string="Level"
                            number_of_elements="1" default_values="0">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>The rate on the isosurface. Most lines start inside it. With 0 it is
        chosen from the data, and the Information tab shows it.</Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="Clearance" label="Clearance" command="SetNumbers"
                            initial_string="Clearance" number_of_elements="1" default_values="-1">
        <Documentation>The isosurface and the lines' seeds keep this far above the photosphere, in
        grid units. With -1 they keep above any layer there that slips almost everywhere, as a
        driven wall does.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="WallMargin" label="Wall Margin" command="SetNumbers"
                         initial_string="WallMargin" number_of_elements="1" default_values="2"
                         panel_visibility="advanced">
        <IntRangeDomain name="range" min="0" max="8"/>
        <Documentation>The isosurface and the lines' seeds keep this many cells from the other
        walls, where derivatives are one-sided and the rate is least accurate.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="NumberOfLines" label="Number Of Lines" command="SetNumbers"
                         initial_string="NumberOfLines" number_of_elements="1" default_values="40">
        <IntRangeDomain name="range" min="0"/>
        <Documentation>How many field lines to draw.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="LineLength" label="Line Length" command="SetNumbers"
                            initial_string="LineLength" number_of_elements="1" default_values="0"
                            panel_visibility="advanced">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>How far to follow a line each way from its seed, in grid units. With 0 it is
        twice the diagonal of the grid.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="HoldChoices" label="Hold Choices" command="SetNumbers"
                         initial_string="HoldChoices" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>Keep the level, the clearance, the seeds and the colour ranges of the time
        that is shown when you press Apply, so that the frames of a series can be
        compared.</Documentation>
      </IntVectorProperty>
      @SeedingProperties@
      @Photosphere@
      @GridProperties@
      <Hints>
        <ShowInMenu category="USlip"/>
        <!-- Points drawn as spheres vanish in front of surfaces under software rendering. -->
        <RepresentationType port="3" view="RenderView" type="Point Gaussian"/>
        <FirstDisplay port="0">
          <Set name="ColorArrayName" array=""/>
          <Set name="DiffuseColor" values="0.3 0.85 0.9"/>
          <Set name="AmbientColor" values="0.3 0.85 0.9"/>
          <Set name="Ambient" values="0.25"/>
          <Set name="Opacity" values="0.25"/>
          <Set name="Specular" values="0.5"/>
          <Set name="SpecularPower" values="30"/>
          <Set name="LineWidth" values="2"/>
        </FirstDisplay>
        <FirstDisplay port="1">
          <Set name="LineWidth" values="3"/>
          <Set name="Ambient" values="1"/>
          <Set name="Diffuse" values="0"/>
        </FirstDisplay>
        <FirstDisplay port="2">
          <Set name="Ambient" values="0.7"/>
          <Set name="Diffuse" values="0.3"/>
          <Set name="LineWidth" values="6"/>
        </FirstDisplay>
        <FirstDisplay port="3">
          <Set name="ColorArrayName" array=""/>
          <Set name="DiffuseColor" values="0.1 0.85 0.3"/>
          <Set name="AmbientColor" values="0.1 0.85 0.3"/>
          <Set name="Ambient" values="0.4"/>
          <Set name="GaussianRadius" field="MarkerRadius"/>
        </FirstDisplay>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
