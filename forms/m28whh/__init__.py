from core.model.info import FormInfo

INFO = FormInfo("m28whh", "Method 28WHH", "Particulate emissions and efficiency of a wood-fired hydronic heater", 50)
