<StringVectorProperty name="FileNames" label="File Names" command="AddFileName"
                      clean_command="RemoveAllFileNames" number_of_elements="0" repeat_command="1"
                      animateable="0" panel_visibility="never">
  <FileListDomain name="files"/>
  <Documentation>One file, or the files of a time series.</Documentation>
</StringVectorProperty>
