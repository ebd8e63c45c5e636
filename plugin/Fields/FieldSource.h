// The arrays that a field is made from, and what their names say about its components.
#ifndef USlipFieldSource_h
#define USlipFieldSource_h

#include "FieldSearch.h"

#include <uslip/prepare.h>

namespace uslip {

struct FieldSource {
  Choices Arrays; ///< one vector, or three scalars
  /// What the names show. They are in this order: named scalars have been sorted.
  uslip_components Hint = {USLIP_AUTOMATIC, USLIP_UNKNOWN_ORDER, false};
};

/// From the chosen vector or scalars, or else by the usual names. Throws if that is not clear.
FieldSource FindFieldSource(vtkDataSet* grid, const ArrayChoice& vector, const Choices& scalars);

/// A new vector with the values of the source's arrays. Throws if a grid lacks them.
ArrayPointer JoinComponents(Call& call, vtkDataSet* grid, const Choices& arrays,
                            const std::string& name);

} // namespace uslip

#endif
