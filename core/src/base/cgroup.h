/* Linux's control groups, by which batch systems and containers limit a job's memory. */
#ifndef USLIP_BASE_CGROUP_H
#define USLIP_BASE_CGROUP_H

/* This process's share of the bytes left under the tightest limit, of its own group or any above
 * it; infinite if there is none. `ranks` processes of the job run on this machine. `root` goes
 * before every path: it is empty, except in tests. */
double uslip_memory_left_in_cgroups(const char* root, int ranks);

#endif
