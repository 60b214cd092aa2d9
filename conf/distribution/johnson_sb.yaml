# Johnson SB: a + b logit((v - loc)/scale) is normal, between loc and loc + scale.
name: johnson_sb
bounds: {a: null, b: null, loc: null, scale: null}
fixed: {a: null, b: null, loc: null, scale: null}
