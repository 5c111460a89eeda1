from core.model.info import FormInfo

INFO = FormInfo("meter-calibration", "Meter calibration", "Y and ΔH@ of a dry gas meter, and its post-test check", 90)
