<IntVectorProperty name="FindSeries" label="Find Series" command="SetNumbers"
                   initial_string="FindSeries" number_of_elements="1" default_values="1">
  <BooleanDomain name="bool"/>
  <Documentation>Given one file, add as time steps the files beside it whose names differ only in
  their last number.</Documentation>
</IntVectorProperty>
<IntVectorProperty name="TimesFromNames" label="Times From Names" command="SetNumbers"
                   initial_string="TimesFromNames" number_of_elements="1" default_values="0">
  <BooleanDomain name="bool"/>
  <Documentation>Take the last number in each file's name as its time. A date gives the hours since
  1970 began.</Documentation>
</IntVectorProperty>
<DoubleVectorProperty name="TimestepValues" information_only="1" repeatable="1">
  <TimeStepsInformationHelper/>
  <Documentation>The times of the files.</Documentation>
</DoubleVectorProperty>
