~Core_Definition
T.M :
N. : {S}
K. :
~core_data | x
1,"a, ""b""",
2, c d ,4
