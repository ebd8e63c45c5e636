<IntVectorProperty name="ComputeTransportedSlip" label="Compute Transported Slip"
                   command="SetNumbers" initial_string="ComputeTransportedSlip"
                   number_of_elements="1" default_values="0">
  <BooleanDomain name="bool"/>
  <Documentation>Adds VSlipTransported: the slip with the spreading of neighbouring lines included,
  which predicts how a traced line moves. The input must have Sigma, from USlip.</Documentation>
</IntVectorProperty>
