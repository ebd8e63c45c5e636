<ServerManagerConfiguration>
  <ProxyGroup name="sources">
    <SourceProxy name="MagnetogramReader" label="Magnetogram Reader"
                 class="vtkUSlipMagnetogramReader">
      <Documentation short_help="Read synoptic magnetograms.">Reads a GONG, HMI, MDI or ADAPT
      synoptic map in FITS, compressed or not, or one of Predictive Science's in HDF5, as the cell
      array Br on the unit sphere, at Carrington longitudes. Apply USlip PFSS to
      it.</Documentation>
      @FileNames@
      @TimeSeries@
      <IntVectorProperty name="Realisation" label="Realisation" command="SetNumbers"
                         initial_string="Realisation" number_of_elements="1" default_values="1">
        <IntRangeDomain name="range" min="0"/>
        <Documentation>Which map of an ensemble such as ADAPT's, counting from 1. With 0, their
        mean.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="RowSpacing" label="Row Spacing" command="SetNumbers"
                         initial_string="RowSpacing" number_of_elements="1" default_values="0"
                         panel_visibility="advanced">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Automatic"/>
          <Entry value="1" text="Sine Latitude"/>
          <Entry value="2" text="Latitude"/>
        </EnumerationDomain>
        <Documentation>What the rows are evenly spaced in. Automatic follows the header; the others
        overrule it, and take the map to reach from pole to pole.</Documentation>
      </IntVectorProperty>
      <Hints>
        <ReaderFactory extensions="fits fts fit fits.gz fts.gz fits.fz fts.fz h5"
                       file_description="Synoptic magnetograms"/>
        <RepresentationType view="RenderView" type="Surface"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
