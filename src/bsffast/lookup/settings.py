"""The look-up's two settings. Users set them as BSFfast.C_POT_SCALE and BSFfast.WARN_UNI."""

potential_scale = 2.0
warn_unitarity = True
