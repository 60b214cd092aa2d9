# Student's t with df degrees of freedom, the papers' "t location-scale".
name: student_t
bounds: {df: null, loc: null, scale: null}
fixed: {df: null, loc: null, scale: null}
