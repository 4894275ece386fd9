function mpc = nine_bus
% The WSCC nine-bus system in Anderson and Fouad's numbering: the network of nine-bus.json.
% Only the columns that a verification reads are given.
mpc.version = '2';
mpc.baseMVA = 100;

% bus_i   type    Pd      Qd      Gs      Bs
mpc.bus = [
  1       3       0       0       0       0;
  2       2       0       0       0       0;
  3       2       0       0       0       0;
  4       1       0       0       0       0;
  5       1       125     50      0       0;
  6       1       90      30      0       0;
  7       1       0       0       0       0;
  8       1       100     35      0       0;
  9       1       0       0       0       0;
];

% bus     Pg      Qg      Qmax    Qmin    Vg      mBase   status
mpc.gen = [
  1       0       0       Inf     -Inf    1.04    100     1;
  2       163     0       Inf     -Inf    1.025   100     1;
  3       85      0       Inf     -Inf    1.025   100     1;
];

% fbus    tbus    r       x       b       rateA   rateB   rateC   ratio   angle   status
mpc.branch = [
  1       4       0       0.0576  0       0       0       0       0       0       1;
  2       7       0       0.0625  0       0       0       0       0       0       1;
  3       9       0       0.0586  0       0       0       0       0       0       1;
  4       5       0.01    0.085   0.176   0       0       0       0       0       1;
  4       6       0.017   0.092   0.158   0       0       0       0       0       1;
  5       7       0.032   0.161   0.306   0       0       0       0       0       1;
  6       9       0.039   0.17    0.358   0       0       0       0       0       1;
  7       8       0.0085  0.072   0.149   0       0       0       0       0       1;
  8       9       0.0119  0.1008  0.209   0       0       0       0       0       1;
];
