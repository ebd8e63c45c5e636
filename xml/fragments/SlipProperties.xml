<IntVectorProperty name="ComputeTransportedSlip" label="Compute Transported Slip"
                   command="SetNumbers" initial_string="ComputeTransportedSlip"
                   number_of_elements="1" default_values="0">
  <BooleanDomain name="bool"/>
  <Documentation>Adds VSlipTransported: the slip with the spreading of neighbouring lines included,
  which predicts how a traced line moves. The input must have Sigma, from USlip.</Documentation>
</IntVectorProperty>
<StringVectorProperty name="SlippageArray" label="Slippage Array" command="ChooseArray"
                      initial_string="SlippageArray" number_of_elements="5"
                      element_types="0 0 0 0 2" default_values="1;0;0;0;Sigma"
                      default_values_delimiter=";">
  <ArrayListDomain name="array_list" input_domain_name="vectors" none_string="Sigma">
    <RequiredProperties>
      <Property name="Input" function="Input"/>
    </RequiredProperties>
  </ArrayListDomain>
  <Hints><NoDefault/></Hints>
  <Documentation>The rate that VSlip and VSlipTransported integrate: Sigma from USlip,
  SigmaMeasured, or any other vector beside the magnetic field.</Documentation>
</StringVectorProperty>
