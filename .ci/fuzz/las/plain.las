~V
VERS. 2.0 :
~W
TIME.hh:mm 12:30 : at {hh:mm}
OWNER: A.B
~C
D.M :
A. :
B. :
~A
1.0 -999.25 2.5e-3
# note
1.5 0.1234567890123456789 -1.#IND
2.0 3,5
