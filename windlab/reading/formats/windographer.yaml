# Windographer's text export.
name: Windographer
signature: windographer|^time stamps indicate the
