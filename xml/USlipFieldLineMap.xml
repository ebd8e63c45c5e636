<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="USlipFieldLineMap" label="USlip Field Line Map" class="vtkUSlipFieldLineMap">
      <Documentation short_help="Q, connectivity, twist, voltage and slip on any set of seeds.">
      Follows the field line through each point of the seed source to both of its ends, and gives
      that data set back with the line's squashing factor, connectivity, twist, voltage, slip,
      length and feet. No line is stored.</Documentation>
      @GridInput@
      @SeedSourceInput@
      <IntVectorProperty name="ComputeSquashingFactor" label="Compute Squashing Factor"
                         command="SetNumbers" initial_string="ComputeSquashingFactor"
                         number_of_elements="1" default_values="1">
        <BooleanDomain name="bool"/>
        <Documentation>Adds Q, QPerp and their signed logarithms SLogQ and SLogQPerp.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="MarkSeparatrices" label="Mark Separatrices" command="SetNumbers"
                         initial_string="MarkSeparatrices" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>Adds Separatrix, which is 1 at neighbouring seeds between which a foot jumps,
        and raises Q there so that the jump shows as a ridge. The seeds must form a curve, a surface
        or a volume.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="ComputeTwist" label="Compute Twist" command="SetNumbers"
                         initial_string="ComputeTwist" number_of_elements="1" default_values="1">
        <BooleanDomain name="bool"/>
        <Documentation>Adds Twist, the integral of alpha along the line over 4 pi.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="ComputeVoltage" label="Compute Voltage" command="SetNumbers"
                         initial_string="ComputeVoltage" number_of_elements="1" default_values="1">
        <BooleanDomain name="bool"/>
        <Documentation>Adds Voltage, the integral of the non-ideal electric field along the line,
        in the units and with the resistivity given to USlip.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="ComputeSlip" label="Compute Slip" command="SetNumbers"
                         initial_string="ComputeSlip" number_of_elements="1" default_values="1">
        <BooleanDomain name="bool"/>
        <Documentation>Adds VSlip and VSlipAlpha, the integrals of Sigma and SigmaAlpha from the
        photospheric foot to the far end, if the input has those arrays.</Documentation>
      </IntVectorProperty>
      @Photosphere@
      @TracingProperties@
      @SlipProperties@
      <PropertyGroup label="Quantities">
        <Property name="ComputeSquashingFactor"/>
        <Property name="MarkSeparatrices"/>
        <Property name="ComputeTwist"/>
        <Property name="ComputeVoltage"/>
        <Property name="ComputeSlip"/>
        <Property name="ComputeTransportedSlip"/>
        <Property name="SlippageArray"/>
      </PropertyGroup>
      <PropertyGroup label="Tracing">
        <Property name="Photosphere"/>
        <Property name="MaximumLength"/>
        <Property name="MaximumSteps"/>
        <Property name="Tolerance"/>
      </PropertyGroup>
      @GridProperties@
      <Hints>
        <ShowInMenu category="USlip"/>
        <Visibility replace_input="2"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
