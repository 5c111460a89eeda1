from core.model.info import FormInfo

INFO = FormInfo("m28whh-pts", "Method 28WHH-PTS", "A cord wood hydronic heater with partial thermal storage", 60)
