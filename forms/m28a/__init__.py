from core.model.info import FormInfo

INFO = FormInfo("m28a", "Method 28A", "Air-to-fuel ratio and minimum burn rate of a wood-fired appliance", 40)
