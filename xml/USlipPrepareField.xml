<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="USlipPrepareField" label="USlip Prepare Field" class="vtkUSlipPrepareField">
      <Documentation short_help="Make another code's field ready for USlip.">Joins three scalars
      into the vector B, bends a box whose axes are really spherical or cylindrical coordinates into
      real space, and turns components in those bases into Cartesian ones.</Documentation>
      @GridInput@
      <StringVectorProperty name="MagneticField" label="Magnetic Field" command="ChooseArray"
                            initial_string="MagneticField" number_of_elements="5"
                            default_values="0;0;0;0;Automatic" default_values_delimiter=";"
                            element_types="0 0 0 0 2">
        <ArrayListDomain name="array_list" input_domain_name="vectors" none_string="Automatic">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Hints><NoDefault/></Hints>
        <Documentation>The field, if it is stored as a vector. Automatic takes the vector B, or else
        three scalars with names like Bx, By, Bz or Bx1, Bx2, Bx3 or Br, Btheta,
        Bphi.</Documentation>
      </StringVectorProperty>
      <StringVectorProperty name="Component1" label="Component 1" command="ChooseArray"
                            initial_string="Component1" number_of_elements="5"
                            default_values="1;0;0;0;Automatic" default_values_delimiter=";"
                            element_types="0 0 0 0 2">
        <ArrayListDomain name="array_list" input_domain_name="scalars" none_string="Automatic">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Hints><NoDefault/></Hints>
        <Documentation>The first component, if the field is stored as three scalars.</Documentation>
      </StringVectorProperty>
      <StringVectorProperty name="Component2" label="Component 2" command="ChooseArray"
                            initial_string="Component2" number_of_elements="5"
                            default_values="2;0;0;0;Automatic" default_values_delimiter=";"
                            element_types="0 0 0 0 2">
        <ArrayListDomain name="array_list" input_domain_name="scalars" none_string="Automatic">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Hints><NoDefault/></Hints>
        <Documentation>The second component, if the field is stored as three
        scalars.</Documentation>
      </StringVectorProperty>
      <StringVectorProperty name="Component3" label="Component 3" command="ChooseArray"
                            initial_string="Component3" number_of_elements="5"
                            default_values="3;0;0;0;Automatic" default_values_delimiter=";"
                            element_types="0 0 0 0 2">
        <ArrayListDomain name="array_list" input_domain_name="scalars" none_string="Automatic">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Hints><NoDefault/></Hints>
        <Documentation>The third component, if the field is stored as three scalars.</Documentation>
      </StringVectorProperty>
      <StringVectorProperty name="ResultName" label="Result Name" command="SetText"
                            initial_string="ResultName" number_of_elements="1" default_values="B"
                            panel_visibility="advanced">
        <Documentation>The name of the new vector. Use V to prepare a velocity.</Documentation>
      </StringVectorProperty>
      <IntVectorProperty name="Coordinates" label="Coordinates" command="SetNumbers"
                         initial_string="Coordinates" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Real Space"/>
          <Entry value="2" text="Spherical"/>
          <Entry value="3" text="Cylindrical"/>
        </EnumerationDomain>
        <Documentation>What the input's x, y and z stand for. Real Space leaves the mesh as it is,
        curved or not. The others take a box whose axes are a radius, angles and a height, and bend
        it.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="SphericalAxes" label="Spherical Axes" command="SetNumbers"
                         initial_string="SphericalAxes" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="r, theta, phi"/>
          <Entry value="1" text="r, phi, theta"/>
          <Entry value="2" text="theta, r, phi"/>
          <Entry value="3" text="theta, phi, r"/>
          <Entry value="4" text="phi, r, theta"/>
          <Entry value="5" text="phi, theta, r"/>
        </EnumerationDomain>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Coordinates"
                                   value="2"/>
        </Hints>
        <Documentation>The coordinates along the box's x, y and z.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="CylindricalAxes" label="Cylindrical Axes" command="SetNumbers"
                         initial_string="CylindricalAxes" number_of_elements="1"
                         default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="r, phi, z"/>
          <Entry value="1" text="r, z, phi"/>
          <Entry value="2" text="phi, r, z"/>
          <Entry value="3" text="phi, z, r"/>
          <Entry value="4" text="z, r, phi"/>
          <Entry value="5" text="z, phi, r"/>
        </EnumerationDomain>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Coordinates"
                                   value="3"/>
        </Hints>
        <Documentation>The coordinates along the box's x, y and z.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="AngleUnit" label="Angle Unit" command="SetNumbers"
                         initial_string="AngleUnit" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Radians"/>
          <Entry value="1" text="Degrees"/>
        </EnumerationDomain>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Coordinates"
                                   value="0" inverse="1"/>
        </Hints>
        <Documentation>The unit of the box's angles.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="RadialAxis" label="Radial Axis" command="SetNumbers"
                         initial_string="RadialAxis" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="r"/>
          <Entry value="1" text="ln r"/>
          <Entry value="2" text="log10 r"/>
        </EnumerationDomain>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Coordinates"
                                   value="0" inverse="1"/>
        </Hints>
        <Documentation>What the radial axis holds.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="PolarAxis" label="Polar Axis" command="SetNumbers"
                         initial_string="PolarAxis" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Colatitude"/>
          <Entry value="1" text="Latitude"/>
          <Entry value="2" text="Sine Latitude"/>
        </EnumerationDomain>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Coordinates"
                                   value="2"/>
        </Hints>
        <Documentation>What the theta axis holds. Colatitude is 0 at the north pole.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Basis" label="Basis" command="SetNumbers" initial_string="Basis"
                         number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Automatic"/>
          <Entry value="1" text="Cartesian"/>
          <Entry value="2" text="Spherical"/>
          <Entry value="3" text="Cylindrical"/>
        </EnumerationDomain>
        <Documentation>The unit vectors that the components refer to. Automatic goes by their names
        and the mesh, and asks if these leave a doubt.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="ComponentOrder" label="Component Order" command="SetNumbers"
                         initial_string="ComponentOrder" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Automatic"/>
          <Entry value="1" text="Standard"/>
          <Entry value="2" text="Same As Axes"/>
        </EnumerationDomain>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Basis"
                                   value="1" inverse="1"/>
        </Hints>
        <Documentation>Standard is r, theta, phi or r, phi, z. It matters only if the mesh's axes
        are in another order and the arrays' names do not say which is which.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="ThetaComponent" label="Theta Component" command="SetNumbers"
                         initial_string="ThetaComponent" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Automatic"/>
          <Entry value="1" text="Southward"/>
          <Entry value="2" text="Northward"/>
        </EnumerationDomain>
        <Hints>
          <PropertyWidgetDecorator type="CompositeDecorator">
            <Expression type="or">
              <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                       property="Coordinates" value="2"/>
              <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Basis"
                                       value="2"/>
            </Expression>
          </PropertyWidgetDecorator>
        </Hints>
        <Documentation>Which way a positive theta component points. Automatic is southward, but asks
        if the box's axis is latitude.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="ConvertOtherVectors" label="Convert Other Vectors"
                         command="SetNumbers" initial_string="ConvertOtherVectors"
                         number_of_elements="1" default_values="1" panel_visibility="advanced">
        <BooleanDomain name="bool"/>
        <Documentation>Convert the other vectors beside the field, such as the velocity, in the
        same way. A warning names any whose basis is in doubt, which are left as they are.</Documentation>
      </IntVectorProperty>
      @Geometry@
      <PropertyGroup label="Field">
        <Property name="MagneticField"/>
        <Property name="Component1"/>
        <Property name="Component2"/>
        <Property name="Component3"/>
        <Property name="ResultName"/>
      </PropertyGroup>
      <PropertyGroup label="Mesh">
        <Property name="Coordinates"/>
        <Property name="SphericalAxes"/>
        <Property name="CylindricalAxes"/>
        <Property name="AngleUnit"/>
        <Property name="RadialAxis"/>
        <Property name="PolarAxis"/>
        <Property name="Geometry"/>
      </PropertyGroup>
      <PropertyGroup label="Components">
        <Property name="Basis"/>
        <Property name="ComponentOrder"/>
        <Property name="ThetaComponent"/>
        <Property name="ConvertOtherVectors"/>
      </PropertyGroup>
      <Hints>
        <ShowInMenu category="USlip"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
