NAME all
OBJSENSE
 MAX
OBJNAME gain
ROWS
 N gain
 L a
 G b
 E c
COLUMNS
 x gain 1 a 2
 x c 1
 M 'MARKER' 'INTORG'
 y gain 3 b 1D0
 M 'MARKER' 'INTEND'
 z a 1 c -1
RHS
 R a 10 b -1
 R gain 5
RANGES
 R b 4 c -2
BOUNDS
 UP B x 4
 MI B z
 UI B y 1e30
ENDATA
