from core.model.info import FormInfo

INFO = FormInfo(
    "ps1", "Performance Specification 1", "Calibration error, response time and drift of an opacity monitor", 80
)
