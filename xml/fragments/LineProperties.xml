<IntVectorProperty name="IntegrationDirection" label="Integration Direction" command="SetNumbers"
                   initial_string="IntegrationDirection" number_of_elements="1" default_values="2">
  <EnumerationDomain name="enum">
    <Entry value="0" text="FORWARD"/>
    <Entry value="1" text="BACKWARD"/>
    <Entry value="2" text="BOTH"/>
  </EnumerationDomain>
  <Documentation>Whether to follow each line from its seed along B, against B, or both
  ways.</Documentation>
</IntVectorProperty>
@TracingProperties@
@SlipProperties@
<PropertyGroup label="Tracing">
  <Property name="IntegrationDirection"/>
  <Property name="MaximumLength"/>
  <Property name="MaximumSteps"/>
  <Property name="Tolerance"/>
  <Property name="ComputeTransportedSlip"/>
  <Property name="SlippageArray"/>
</PropertyGroup>
