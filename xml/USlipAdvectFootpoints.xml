<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="USlipAdvectFootpoints" label="USlip Advect Footpoints"
                 class="vtkUSlipAdvectFootpoints">
      <Documentation short_help="Carry seeds along the photosphere with the flow.">Carries seeds
      along the photosphere (the lowest z, or the inner sphere) with the input's velocity, through
      its time steps and across periodic walls. Use the result as the seeds of field lines, to
      follow the same lines through an animation.</Documentation>
      @GridInput@
      @SeedSourceInput@
      <StringVectorProperty name="Velocity" label="Velocity" command="ChooseArray"
                            initial_string="Velocity" number_of_elements="5"
                            default_values="0;0;0;0;Automatic" default_values_delimiter=";"
                            element_types="0 0 0 0 2">
        <ArrayListDomain name="array_list" input_domain_name="vectors" none_string="Automatic">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Hints><NoDefault/></Hints>
        <Documentation>The velocity, in grid lengths per unit of time. Automatic takes the vector
        called V. It must be given on the wall itself: for Lare3d, set the reader's Mesh to
        Nodes.</Documentation>
      </StringVectorProperty>
      <DoubleVectorProperty name="StartTime" label="Start Time" command="SetNumbers"
                            initial_string="StartTime" number_of_elements="1" default_values="0">
        <Documentation>The footpoints are at the seeds at the time step nearest to this. They are
        carried backwards to earlier times.</Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="SteadyDuration" label="Steady Duration" command="SetNumbers"
                            initial_string="SteadyDuration" number_of_elements="1"
                            default_values="1" panel_visibility="advanced">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>An input without a time series is a steady flow. This is how long an
        animation of it lasts.</Documentation>
      </DoubleVectorProperty>
      @PeriodicAxes@
      @Period@
      @Geometry@
      <PropertyGroup label="Flow">
        <Property name="Velocity"/>
        <Property name="StartTime"/>
        <Property name="SteadyDuration"/>
      </PropertyGroup>
      <PropertyGroup label="Grid">
        <Property name="PeriodicX"/>
        <Property name="PeriodicY"/>
        <Property name="PeriodicZ"/>
        <Property name="Period"/>
        <Property name="Geometry"/>
      </PropertyGroup>
      <Hints>
        <ShowInMenu category="USlip"/>
        <Visibility replace_input="2"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
