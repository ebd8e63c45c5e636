<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="USlipSeeds" label="USlip Seeds" class="vtkUSlipSeeds">
      <Documentation short_help="Seeds for field lines and maps, with no typed coordinate.">Gives a
      surface on or above the photosphere, points of equal flux on it, or points where the slippage
      is strongest. Use it as the Seed Source of USlip Field Line Map or USlip Field Lines With
      Custom Source.</Documentation>
      @GridInput@
      <IntVectorProperty name="Mode" label="Mode" command="SetNumbers" initial_string="Mode"
                         number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Photosphere"/>
          <Entry value="1" text="Equal Flux"/>
          <Entry value="2" text="Strongest Slippage"/>
        </EnumerationDomain>
        <Documentation>Photosphere gives a surface, for maps. Equal Flux gives points on that
        surface that each stand for the same flux. Strongest Slippage gives points spread through
        the places that slip most.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="Height" label="Height" command="SetNumbers"
                            initial_string="Height" number_of_elements="1" default_values="0">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>The height of the surface above the photosphere, in grid units (in cells on a
        curvilinear grid). Strongest Slippage takes no seed below it.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="NumberOfSeeds" label="Number Of Seeds" command="SetNumbers"
                         initial_string="NumberOfSeeds" number_of_elements="1" default_values="100">
        <IntRangeDomain name="range" min="1"/>
        <Documentation>How many points to give.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Mode"
                                   value="0" inverse="1"/>
        </Hints>
      </IntVectorProperty>
      @SeedingProperties@
      @Photosphere@
      @GridProperties@
      <Hints>
        <ShowInMenu category="USlip"/>
        <Visibility replace_input="2"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
