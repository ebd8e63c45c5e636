<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="USlipSmoothField" label="USlip Smooth Field" class="vtkUSlipSmoothField">
      <Documentation short_help="Smooth the field with a Gaussian, to remove noise.">Smooths the
      magnetic field with a Gaussian in real space, on any grid. The velocity and a StaggeredCurlB
      are smoothed with it. Apply it before USlip if the field is noisy: Sigma is a second
      derivative, which magnifies noise. Smoothing gives a false rate beside walls and holes, which
      USlip's Compute Error allows for.</Documentation>
      @GridInput@

      <DoubleVectorProperty name="Length" label="Length" command="SetNumbers"
                            initial_string="Length" number_of_elements="1" default_values="0">
        <BoundsDomain name="bounds" mode="scaled_extent" scale_factor="0.01">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </BoundsDomain>
        <Documentation>The standard deviation of the Gaussian, in grid units. One or two cells
        remove most noise. It starts as a hundredth of the grid's size.</Documentation>
      </DoubleVectorProperty>
      <StringVectorProperty name="Velocity" label="Velocity" command="ChooseArray"
                            initial_string="Velocity" number_of_elements="5"
                            element_types="0 0 0 0 2" default_values="1;0;0;0;Automatic"
                            default_values_delimiter=";" panel_visibility="advanced">
        <ArrayListDomain name="array_list" input_domain_name="vectors" none_string="Automatic">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Hints><NoDefault/></Hints>
        <Documentation>The velocity, which is smoothed too. Automatic takes the vector called V, if
        there is one.</Documentation>
      </StringVectorProperty>
      @GridProperties@

      <Hints>
        <ShowInMenu category="USlip"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
