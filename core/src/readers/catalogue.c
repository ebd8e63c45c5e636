/* The list of readers, with their properties. A format of snapshots finds its own properties with
 * uslip_setting. */
#include "readers/reader.h"

static const uslip_property SERIES[] = {
    USLIP_NUMBER_PROPERTY("FindSeries", 1), USLIP_NUMBER_PROPERTY("TimesFromNames", 0), {0}};

static const uslip_property AMRVAC[] = {
    {.name = "ParameterFile"}, USLIP_NUMBER_PROPERTY("MergeBlocks", 1), {0}};

static const uslip_property ARMS[] = {USLIP_NUMBER_PROPERTY("MergeBlocks", 0), {0}};

static const uslip_property CUBE[] = {
    USLIP_NUMBERS_PROPERTY("Spacing", 3, 0),    USLIP_NUMBERS_PROPERTY("Origin", 3, 0),
    USLIP_NUMBER_PROPERTY("AxisOrder", 0),      {.name = "FieldName"},
    USLIP_NUMBERS_PROPERTY("Dimensions", 3, 0), USLIP_NUMBER_PROPERTY("Precision", 0),
    USLIP_NUMBER_PROPERTY("Interleaved", 0),    USLIP_NUMBER_PROPERTY("ByteOrder", 0),
    USLIP_NUMBER_PROPERTY("HeaderSize", 0),     {0}};

static const uslip_property LARE3D[] = {USLIP_NUMBER_PROPERTY("Mesh", 0), {0}};

static const uslip_property MAGNETOGRAM[] = {
    USLIP_NUMBER_PROPERTY("Realisation", 1), USLIP_NUMBER_PROPERTY("RowSpacing", 0), {0}};

static const uslip_property UFIT[] = {USLIP_NUMBER_PROPERTY("Geometry", USLIP_AUTOMATIC), {0}};

static const uslip_property UFIT_SEEDS[] = {USLIP_NUMBER_PROPERTY("Geometry", USLIP_CARTESIAN),
                                            USLIP_NUMBER_PROPERTY("MadeForARMS", 0),
                                            {0}};

#define SNAPSHOTS(parser) .kind = &uslip_snapshot_files, .format = &(parser)

static const uslip_reader_type READERS[] = {
    {USLIP_READER("AMRVACReader", SERIES, AMRVAC), SNAPSHOTS(uslip_amrvac_reader),
     .has_blocks = true, .shares_extension = true},
    {USLIP_READER("ARMSReader", SERIES, ARMS), SNAPSHOTS(uslip_arms_reader), .has_blocks = true},
    {USLIP_READER("CubeReader", SERIES, CUBE), SNAPSHOTS(uslip_cube_reader),
     .shares_extension = true},
    {USLIP_READER("DUMFRICReader", SERIES), SNAPSHOTS(uslip_dumfric_reader),
     .shares_extension = true},
    {USLIP_READER("Lare3dReader", SERIES, LARE3D), SNAPSHOTS(uslip_lare3d_reader)},
    {USLIP_READER("MagnetogramReader", SERIES, MAGNETOGRAM), .kind = &uslip_magnetogram_files},
    {USLIP_READER("PSIReader", SERIES), SNAPSHOTS(uslip_psi_reader), .shares_extension = true},
    {USLIP_READER("UFiTReader", SERIES, UFIT), SNAPSHOTS(uslip_ufit_reader),
     .shares_extension = true},
    {USLIP_READER("UFiTSeedReader", UFIT_SEEDS), .kind = &uslip_seed_files},
};

const uslip_filter_type* uslip_find_reader(const char* name) {
  for (size_t n = 0; n < sizeof READERS / sizeof READERS[0]; ++n) {
    if (strcmp(READERS[n].filter.name, name) == 0) {
      return &READERS[n].filter;
    }
  }
  return NULL;
}
