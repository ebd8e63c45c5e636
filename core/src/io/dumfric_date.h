/* DUMFRIC's dates, as hours since 1970 began. Each gives NaN if the text holds no valid date. */
#ifndef USLIP_IO_DUMFRIC_DATE_H
#define USLIP_IO_DUMFRIC_DATE_H

/* From a file's name, such as b20121215.12.nc. */
double uslip_dumfric_hours_in_name(const char* name);
/* From the attribute of older files, such as 2012Dec15_1200. */
double uslip_dumfric_hours_in_attribute(const char* text);

#endif
