<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="USlipMeasuredSlippage" label="USlip Measured Slippage"
                 class="vtkUSlipMeasuredSlippage">
      <Documentation short_help="Measure the slippage between the snapshots of a run.">Measures the
      slippage rate that a simulation really had, (dB/dt - curl(v x B))_perp / |B|, from
      neighbouring snapshots. It needs no model of the resistivity, and includes what the code's own
      numerics cause. The field data FittedResistivity and FitResidual compare it with the resistive
      rate.</Documentation>
      @GridInput@
      @GridProperties@

      @PlasmaVelocity@
      <IntVectorProperty name="Scheme" label="Scheme" command="SetNumbers" initial_string="Scheme"
                         number_of_elements="1" default_values="1">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Second Order"/>
          <Entry value="1" text="Fourth Order"/>
        </EnumerationDomain>
        <Documentation>How derivatives in space are taken. The rate is a small difference between
        two large terms, so Fourth Order is usually better.</Documentation>
      </IntVectorProperty>
      <StringVectorProperty name="ResistivityArray" label="Resistivity Array"
                            command="ChooseArray" initial_string="ResistivityArray"
                            number_of_elements="5" element_types="0 0 0 0 2"
                            default_values="2;0;0;0;None" default_values_delimiter=";">
        <ArrayListDomain name="array_list" input_domain_name="scalars" none_string="None">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Hints><NoDefault/></Hints>
        <Documentation>A scalar that multiplies FittedResistivity from place to place. It changes
        the fit, and not the measured rate.</Documentation>
      </StringVectorProperty>
      <PropertyGroup label="Method">
        <Property name="Velocity"/>
        <Property name="PlasmaAtRest"/>
        <Property name="Scheme"/>
        <Property name="ResistivityArray"/>
      </PropertyGroup>

      <IntVectorProperty name="Units" label="Units" command="SetNumbers" initial_string="Units"
                         number_of_elements="1" default_values="-1">
        <EnumerationDomain name="enum">
          <Entry value="-1" text="Automatic"/>
          <Entry value="0" text="Scaled"/>
          <Entry value="1" text="SI"/>
          <Entry value="2" text="CGS (EMU)"/>
        </EnumerationDomain>
        <Documentation>Automatic takes the units of a USlip earlier in the pipeline, and is
        otherwise Scaled. SI and CGS give the rate per second, and the resistivity in ohm m or abohm
        cm.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="LengthScale" label="Length Scale" command="SetNumbers"
                            initial_string="LengthScale" number_of_elements="1" default_values="1">
        <Documentation>Metres (SI) or centimetres (CGS) per grid unit.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Units"
                                   values="1 2"/>
        </Hints>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="FieldScale" label="Field Scale" command="SetNumbers"
                            initial_string="FieldScale" number_of_elements="1" default_values="1">
        <Documentation>Tesla (SI) or gauss (CGS) per stored unit of B. Only the filters that follow
        use it.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Units"
                                   values="1 2"/>
        </Hints>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="TimeScale" label="Time Scale" command="SetNumbers"
                            initial_string="TimeScale" number_of_elements="1" default_values="0">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>Seconds per unit of the series' time, for SI and CGS. With 0 the times are
        taken for seconds, and a warning says so.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Units"
                                   value="0" inverse="1"/>
        </Hints>
      </DoubleVectorProperty>
      <PropertyGroup label="Physics">
        <Property name="Units"/>
        <Property name="LengthScale"/>
        <Property name="FieldScale"/>
        <Property name="TimeScale"/>
      </PropertyGroup>

      <Hints>
        <ShowInMenu category="USlip"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
