# Nakagami: v² is gamma distributed, with mean scale².
name: nakagami
bounds: {shape: null, scale: null}
fixed: {shape: null, scale: null}
