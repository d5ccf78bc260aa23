from .container import Services as Services
from .jobs.celery_queue import CeleryQueue as CeleryQueue
from .kernel import load_kernel as load_kernel
from .settings import Settings as Settings
from .settings import SettingsError as SettingsError
from .settings import read_settings as read_settings
from .web import empty_app as empty_app
