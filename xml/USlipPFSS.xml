<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="USlipPFSS" label="USlip PFSS" class="vtkUSlipPFSS">
      <Documentation short_help="The potential field above a magnetogram.">Gives the potential-field
      source-surface model of a synoptic magnetogram, or of the inner wall of a spherical grid, as a
      spherical shell with the point array B. Missing pixels are filled and net flux is removed; the
      field data says how much.</Documentation>
      <InputProperty name="Input" command="SetInputConnection">
        <DataTypeDomain name="input_type">
          <DataType value="vtkStructuredGrid"/>
        </DataTypeDomain>
        <InputArrayDomain name="fields" attribute_type="any" number_of_components="1,3"/>
        <Documentation>A magnetogram, or a spherical grid that goes all the way round.</Documentation>
      </InputProperty>
      <StringVectorProperty name="MagneticField" label="Magnetic Field" command="ChooseArray"
                            initial_string="MagneticField" number_of_elements="5"
                            default_values="0;0;0;0;Automatic" default_values_delimiter=";"
                            element_types="0 0 0 0 2">
        <ArrayListDomain name="array_list" input_domain_name="fields" none_string="Automatic">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Hints><NoDefault/></Hints>
        <Documentation>The field as a vector, or its radial component as a scalar. Automatic takes
        B, or else Br.</Documentation>
      </StringVectorProperty>
      <DoubleVectorProperty name="SourceSurfaceRadius" label="Source Surface Radius"
                            command="SetNumbers" initial_string="SourceSurfaceRadius"
                            number_of_elements="1" default_values="2.5">
        <Documentation>Where the field becomes radial, in radii of the photosphere.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="NumberOfCells" label="Number Of Cells" command="SetNumbers"
                         initial_string="NumberOfCells" number_of_elements="3"
                         default_values="60 180 360">
        <IntRangeDomain name="range" min="1 4 4"/>
        <Documentation>Cells along r, theta and phi. They are even in ln r and in both
        angles.</Documentation>
      </IntVectorProperty>
      <PropertyGroup label="Model">
        <Property name="MagneticField"/>
        <Property name="SourceSurfaceRadius"/>
        <Property name="NumberOfCells"/>
      </PropertyGroup>
      <Hints>
        <ShowInMenu category="USlip"/>
        <Visibility replace_input="0"/>
        <RepresentationType view="RenderView" type="Outline"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
