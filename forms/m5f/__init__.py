from core.model.info import FormInfo

INFO = FormInfo("m5f", "Method 5F", "Nonsulfate particulate matter, by the titration procedure", 70)
