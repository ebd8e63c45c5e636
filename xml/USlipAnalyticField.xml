<ServerManagerConfiguration>
  <ProxyGroup name="sources">
    <SourceProxy name="USlipAnalyticField" label="USlip Analytic Field"
                 class="vtkUSlipAnalyticField">
      <Documentation short_help="A classic magnetic field, with no file needed.">A classic magnetic
      field on a box, a spherical shell or a cylinder, as the point array B in Cartesian components.
      Apply USlip to it.</Documentation>
      <IntVectorProperty name="Field" label="Field" command="SetNumbers" initial_string="Field"
                         number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Z-Pinch"/>
          <Entry value="1" text="Gold-Hoyle"/>
          <Entry value="2" text="Linear Force-Free"/>
          <Entry value="3" text="PFSS Dipole"/>
          <Entry value="4" text="Linear Null"/>
          <Entry value="5" text="Hyperbolic Tube"/>
          <Entry value="6" text="Shear"/>
          <Entry value="7" text="Quadrupole"/>
          <Entry value="8" text="Wave"/>
        </EnumerationDomain>
        <Documentation>Which field. The Z-pinch, the Gold-Hoyle tube and the wave slip; the others
        have a slippage rate of zero.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="PinchStrength" label="Pinch Strength" command="SetNumbers"
                            initial_string="PinchStrength" number_of_elements="1"
                            default_values="0.5">
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Field"
                                   value="0"/>
        </Hints>
        <Documentation>C in B_phi = C (1 - exp(-r^2)) / r, B_z = 1.</Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="TwistRate" label="Twist Rate" command="SetNumbers"
                            initial_string="TwistRate" number_of_elements="1" default_values="1">
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Field"
                                   value="1"/>
        </Hints>
        <Documentation>The angle, in radians, through which lines turn per unit of z.</Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="Alpha" label="Alpha" command="SetNumbers" initial_string="Alpha"
                            number_of_elements="1" default_values="1">
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Field"
                                   value="2"/>
        </Hints>
        <Documentation>The constant in curl B = alpha B.</Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="SourceSurfaceRadius" label="Source Surface Radius"
                            command="SetNumbers" initial_string="SourceSurfaceRadius"
                            number_of_elements="1" default_values="2.5">
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Field"
                                   value="3"/>
        </Hints>
        <Documentation>Where the field is radial. The photosphere has radius 1.</Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="Tilt" label="Tilt" command="SetNumbers" initial_string="Tilt"
                            number_of_elements="1" default_values="0">
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Field"
                                   value="3"/>
        </Hints>
        <Documentation>The angle of the dipole from +z towards +x, in degrees.</Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="StretchRate" label="Stretch Rate" command="SetNumbers"
                            initial_string="StretchRate" number_of_elements="1" default_values="1">
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Field"
                                   value="5"/>
        </Hints>
        <Documentation>h in B = (hx, -hy, 1).</Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="ShearRate" label="Shear Rate" command="SetNumbers"
                            initial_string="ShearRate" number_of_elements="1" default_values="1">
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Field"
                                   value="6"/>
        </Hints>
        <Documentation>s in B = (0, sx, 1).</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="Geometry" label="Geometry" command="SetNumbers"
                         initial_string="Geometry" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Automatic"/>
          <Entry value="1" text="Cartesian"/>
          <Entry value="2" text="Spherical"/>
          <Entry value="3" text="Cylindrical"/>
        </EnumerationDomain>
        <Documentation>The grid's coordinates: (x, y, z), (r, theta, phi) or (r, phi, z). Automatic
        is spherical for the dipole and Cartesian for the rest.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Resolution" label="Resolution" command="SetNumbers"
                         initial_string="Resolution" number_of_elements="3"
                         default_values="64 64 64">
        <IntRangeDomain name="range" min="1 1 1"/>
        <Documentation>The number of points along each coordinate, both ends included. With 1, the
        coordinate is a direction of symmetry.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="UseCustomBounds" label="Use Custom Bounds" command="SetNumbers"
                         initial_string="UseCustomBounds" number_of_elements="1"
                         default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>Choose the region yourself. Otherwise it is one that suits the field and the
        geometry.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="Bounds" label="Bounds" command="SetNumbers"
                            initial_string="Bounds" number_of_elements="6"
                            default_values="0 1 0 1 0 1">
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="UseCustomBounds" value="1"/>
        </Hints>
        <Documentation>The lowest and highest value of each coordinate, with angles in
        degrees.</Documentation>
      </DoubleVectorProperty>
      <PropertyGroup label="Field">
        <Property name="Field"/>
        <Property name="PinchStrength"/>
        <Property name="TwistRate"/>
        <Property name="Alpha"/>
        <Property name="SourceSurfaceRadius"/>
        <Property name="Tilt"/>
        <Property name="StretchRate"/>
        <Property name="ShearRate"/>
      </PropertyGroup>
      <PropertyGroup label="Grid">
        <Property name="Geometry"/>
        <Property name="Resolution"/>
        <Property name="UseCustomBounds"/>
        <Property name="Bounds"/>
      </PropertyGroup>
      <Hints>
        <ShowInMenu category="USlip"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
