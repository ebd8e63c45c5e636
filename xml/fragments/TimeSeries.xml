<IntVectorProperty name="FindSeries" label="Find Series" command="SetNumbers"
                   initial_string="FindSeries" number_of_elements="1" default_values="1">
  <BooleanDomain name="bool"/>
  <Documentation>Given one file, add as time steps the files beside it whose names differ only in
  their last number.</Documentation>
</IntVectorProperty>
<DoubleVectorProperty name="TimestepValues" information_only="1" repeatable="1">
  <TimeStepsInformationHelper/>
  <Documentation>The times of the files.</Documentation>
</DoubleVectorProperty>
