<ServerManagerConfiguration>
  <ProxyGroup name="sources">
    <SourceProxy name="CubeReader" label="Cube Reader" class="vtkUSlipCubeReader">
      <Documentation short_help="Read force-free extrapolations and other cubes.">Reads a magnetic
      field on a Cartesian box from an IDL save file, Wiegelmann's Bout.bin, an HDF5, netCDF or
      FITS file such as NF2's, a NumPy .npy file, or a raw cube of a size that you give.</Documentation>
      @FileNames@
      @TimeSeries@
      <DoubleVectorProperty name="Spacing" label="Spacing" command="SetNumbers"
                            initial_string="Spacing" number_of_elements="3" default_values="0 0 0">
        <Documentation>The distances between points along x, y and z. With 0, the file's own, or 1
        if it has none.</Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="Origin" label="Origin" command="SetNumbers"
                            initial_string="Origin" number_of_elements="3" default_values="0 0 0">
        <Documentation>Where the first point is. If the file lists positions, this is added to
        them.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="AxisOrder" label="Axis Order" command="SetNumbers"
                         initial_string="AxisOrder" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Automatic"/>
          <Entry value="1" text="X Fastest, Z Slowest"/>
          <Entry value="2" text="Z Fastest, X Slowest"/>
          <Entry value="3" text="X Fastest, Y Slowest"/>
          <Entry value="4" text="Y Fastest, Z Slowest"/>
          <Entry value="5" text="Y Fastest, X Slowest"/>
          <Entry value="6" text="Z Fastest, Y Slowest"/>
        </EnumerationDomain>
        <Documentation>How the points follow each other in the file. A NumPy array indexed [x, y, z]
        usually has z fastest. Automatic takes the format's order if it has one. Otherwise it
        chooses by the divergence of B, and says what it chose.</Documentation>
      </IntVectorProperty>
      <StringVectorProperty name="FieldName" label="Field Name" command="SetText"
                            initial_string="FieldName" number_of_elements="1" default_values=""
                            panel_visibility="advanced">
        <Documentation>Which of the file's vectors to give as B. For three arrays such as pot/bx,
        pot/by and pot/bz, it is pot/b. If this is empty, the one called B, or else the only
        one.</Documentation>
      </StringVectorProperty>
      <IntVectorProperty name="Dimensions" label="Dimensions" command="SetNumbers"
                         initial_string="Dimensions" number_of_elements="3" default_values="0 0 0">
        <Documentation>The points of a raw cube along x, y and z. With zeros, a grid.ini beside the
        file gives them, and the file is read as Wiegelmann's.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Precision" label="Precision" command="SetNumbers"
                         initial_string="Precision" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Float64"/>
          <Entry value="1" text="Float32"/>
        </EnumerationDomain>
        <Documentation>The type of a raw cube's values.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Interleaved" label="Interleaved" command="SetNumbers"
                         initial_string="Interleaved" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>A raw cube has the three components of each point side by side, rather than
        all of Bx and then By and Bz. This also decides for an array whose first and last sizes are
        both 3.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="ByteOrder" label="Byte Order" command="SetNumbers"
                         initial_string="ByteOrder" number_of_elements="1" default_values="0"
                         panel_visibility="advanced">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Little Endian"/>
          <Entry value="1" text="Big Endian"/>
        </EnumerationDomain>
        <Documentation>The order of the bytes in a raw cube's values.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="HeaderSize" label="Header Size" command="SetNumbers"
                         initial_string="HeaderSize" number_of_elements="1" default_values="0"
                         panel_visibility="advanced">
        <IntRangeDomain name="range" min="0"/>
        <Documentation>The bytes before a raw cube's values. It is 4 for one record of a Fortran
        unformatted file.</Documentation>
      </IntVectorProperty>
      <PropertyGroup label="Raw Cube">
        <Property name="Dimensions"/>
        <Property name="Precision"/>
        <Property name="Interleaved"/>
        <Property name="ByteOrder"/>
        <Property name="HeaderSize"/>
      </PropertyGroup>
      @PointArrays@
      <Hints>
        <ReaderFactory extensions="sav npy bin binary h5 hdf5 fits"
                       file_description="Magnetic field cubes"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
