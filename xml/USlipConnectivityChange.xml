<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="USlipConnectivityChange" label="USlip Connectivity Change"
                 class="vtkUSlipConnectivityChange">
      <Documentation short_help="Where each line's far foot went, against ideal motion.">Traces the
      field line through each seed at the start time, carries both of its feet with the ideal flow,
      and traces again from the near one. FootSlip runs from the carried far foot to the new one,
      and ConnectivityChange says whether the line opened or closed.</Documentation>
      @GridInput@
      @SeedSourceInput@
      <DoubleVectorProperty name="StartTime" label="Start Time" command="SetNumbers"
                            initial_string="StartTime" number_of_elements="1" default_values="0">
        <Documentation>The lines pass through the seeds at the time step nearest to this. Other
        steps, later or earlier, are compared with that one.</Documentation>
      </DoubleVectorProperty>
      @PlasmaVelocity@
      <PropertyGroup label="Flow">
        <Property name="StartTime"/>
        <Property name="Velocity"/>
        <Property name="PlasmaAtRest"/>
      </PropertyGroup>
      @Photosphere@
      @TracingProperties@
      <PropertyGroup label="Tracing">
        <Property name="Photosphere"/>
        <Property name="InnerRadius"/>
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
