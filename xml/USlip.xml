<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="USlip" label="USlip" class="vtkUSlip">
      <Documentation short_help="Compute the field-line slippage rate.">Computes the field-line
      slippage rate Sigma = -(curl R)_perp / |B|: where, how fast and which way field lines break
      from ideal motion. R is the resistivity times the current density, unless you give another.
      Contour SigmaMagnitude to see where, and apply USlip Field Lines to follow lines through
      it.</Documentation>
      @GridInput@
      @GridProperties@

      <IntVectorProperty name="Scheme" label="Scheme" command="SetNumbers" initial_string="Scheme"
                         number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Second Order"/>
          <Entry value="1" text="Fourth Order"/>
          <Entry value="2" text="Published"/>
        </EnumerationDomain>
        <Documentation>How derivatives are taken. Second Order and Fourth Order keep their order up
        to the walls; Fourth Order is better for smooth fields, but amplifies noise and unresolved
        layers more. Published is the paper's own scheme, for comparison with it.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="ComputeError" label="Compute Error" command="SetNumbers"
                         initial_string="ComputeError" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>Add SigmaError, an estimate of Sigma's error from the grid and from noise,
        and SigmaSignificantMagnitude, which is SigmaMagnitude where that exceeds three times the
        error, and otherwise 0. Contour it to see only slippage that the grid
        supports.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="ComputeDecomposition" label="Compute Decomposition"
                         command="SetNumbers" initial_string="ComputeDecomposition"
                         number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>Add Lambda, Omega1, Omega2, each term that Sigma is the sum of, and
        |Sigma - SigmaAlpha|. Not for the Published scheme or a Non Ideal Term.</Documentation>
      </IntVectorProperty>
      <StringVectorProperty name="SuppliedCurlB" label="Supplied Curl B" command="ChooseArray"
                            initial_string="SuppliedCurlB" number_of_elements="5"
                            element_types="0 0 0 0 2" default_values="2;0;0;0;None"
                            default_values_delimiter=";">
        <ArrayListDomain name="array_list" input_domain_name="vectors" none_string="None">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Hints><NoDefault/></Hints>
        <Documentation>The simulation's own curl of B, in grid and stored units, to use instead of
        differencing B. A staggered code's is free of the noise that averaging to nodes adds.</Documentation>
      </StringVectorProperty>
      <PropertyGroup label="Method">
        <Property name="Scheme"/>
        <Property name="SuppliedCurlB"/>
        <Property name="ComputeError"/>
        <Property name="ComputeDecomposition"/>
      </PropertyGroup>

      <IntVectorProperty name="Units" label="Units" command="SetNumbers" initial_string="Units"
                         number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Scaled"/>
          <Entry value="1" text="SI"/>
          <Entry value="2" text="CGS (EMU)"/>
        </EnumerationDomain>
        <Documentation>Scaled keeps the simulation's own units. SI and CGS give Sigma per second,
        the slip as a speed, and CurrentDensity.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="LengthScale" label="Length Scale" command="SetNumbers"
                            initial_string="LengthScale" number_of_elements="1" default_values="1">
        <Documentation>Metres (SI) or centimetres (CGS) per grid unit.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Units"
                                   value="0" inverse="1"/>
        </Hints>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="FieldScale" label="Field Scale" command="SetNumbers"
                            initial_string="FieldScale" number_of_elements="1" default_values="1">
        <Documentation>Tesla (SI) or gauss (CGS) per stored unit of B.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Units"
                                   value="0" inverse="1"/>
        </Hints>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="Resistivity" label="Resistivity" command="SetNumbers"
                            initial_string="Resistivity" number_of_elements="1" default_values="1">
        <Documentation>In ohm m (SI) or abohm cm (CGS). With Scaled units it is the simulation's own
        diffusivity, and 1 gives the paper's scaled rate.</Documentation>
      </DoubleVectorProperty>
      <StringVectorProperty name="ResistivityArray" label="Resistivity Array"
                            command="ChooseArray" initial_string="ResistivityArray"
                            number_of_elements="5" element_types="0 0 0 0 2"
                            default_values="1;0;0;0;None" default_values_delimiter=";">
        <ArrayListDomain name="array_list" input_domain_name="scalars" none_string="None">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Hints><NoDefault/></Hints>
        <Documentation>A scalar that multiplies Resistivity from place to place.</Documentation>
      </StringVectorProperty>
      <IntVectorProperty name="IncludeResistivityGradient" label="Include Resistivity Gradient"
                         command="SetNumbers" initial_string="IncludeResistivityGradient"
                         number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>Add the slippage that the gradient of the Resistivity Array causes (the
        paper's C1). Leave it off if the array has steps, as between refinement
        levels.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="ResistivityArray" index="4" value="None" inverse="1"/>
        </Hints>
      </IntVectorProperty>
      <StringVectorProperty name="NonIdealTerm" label="Non Ideal Term" command="ChooseArray"
                            initial_string="NonIdealTerm" number_of_elements="5"
                            element_types="0 0 0 0 2" default_values="3;0;0;0;None"
                            default_values_delimiter=";" panel_visibility="advanced">
        <ArrayListDomain name="array_list" input_domain_name="vectors" none_string="None">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Hints><NoDefault/></Hints>
        <Documentation>Any R = E + v x B, in V/m (SI), abV/cm (CGS) or the simulation's units. Sigma
        then comes from it rather than from the resistivity.</Documentation>
      </StringVectorProperty>
      <PropertyGroup label="Physics">
        <Property name="Units"/>
        <Property name="LengthScale"/>
        <Property name="FieldScale"/>
        <Property name="Resistivity"/>
        <Property name="ResistivityArray"/>
        <Property name="IncludeResistivityGradient"/>
        <Property name="NonIdealTerm"/>
      </PropertyGroup>

      <IntVectorProperty name="OutputCurlB" label="Output Curl B" command="SetNumbers"
                         initial_string="OutputCurlB" number_of_elements="1" default_values="1"
                         panel_visibility="advanced">
        <BooleanDomain name="bool"/>
        <Documentation>Add CurlB, in grid and stored units.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="OutputAlpha" label="Output Alpha" command="SetNumbers"
                         initial_string="OutputAlpha" number_of_elements="1" default_values="1"
                         panel_visibility="advanced">
        <BooleanDomain name="bool"/>
        <Documentation>Add Alpha, the twist per length: curl B . B / B^2.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="OutputSigma" label="Output Sigma" command="SetNumbers"
                         initial_string="OutputSigma" number_of_elements="1" default_values="1"
                         panel_visibility="advanced">
        <BooleanDomain name="bool"/>
        <Documentation>Add Sigma, the slippage rate. The tracers need it for VSlip.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="OutputSigmaAlpha" label="Output Sigma Alpha" command="SetNumbers"
                         initial_string="OutputSigmaAlpha" number_of_elements="1"
                         default_values="1" panel_visibility="advanced">
        <BooleanDomain name="bool"/>
        <Documentation>Add SigmaAlpha, the part of Sigma that the gradient of Alpha causes.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="OutputSigmaMagnitude" label="Output Sigma Magnitude"
                         command="SetNumbers" initial_string="OutputSigmaMagnitude"
                         number_of_elements="1" default_values="1" panel_visibility="advanced">
        <BooleanDomain name="bool"/>
        <Documentation>Add SigmaMagnitude, for Contour and for colouring.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="OutputSigmaAlphaMagnitude" label="Output Sigma Alpha Magnitude"
                         command="SetNumbers" initial_string="OutputSigmaAlphaMagnitude"
                         number_of_elements="1" default_values="1" panel_visibility="advanced">
        <BooleanDomain name="bool"/>
        <Documentation>Add SigmaAlphaMagnitude, for Contour and for colouring.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="OutputCurrentDensity" label="Output Current Density"
                         command="SetNumbers" initial_string="OutputCurrentDensity"
                         number_of_elements="1" default_values="1" panel_visibility="advanced">
        <BooleanDomain name="bool"/>
        <Documentation>Add CurrentDensity, in A/m^2 or abA/cm^2.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Units"
                                   value="0" inverse="1"/>
        </Hints>
      </IntVectorProperty>
      <PropertyGroup label="Outputs">
        <Property name="OutputCurlB"/>
        <Property name="OutputAlpha"/>
        <Property name="OutputSigma"/>
        <Property name="OutputSigmaAlpha"/>
        <Property name="OutputSigmaMagnitude"/>
        <Property name="OutputSigmaAlphaMagnitude"/>
        <Property name="OutputCurrentDensity"/>
      </PropertyGroup>

      <Hints>
        <ShowInMenu category="USlip"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
