from typing import Literal
from salmoncast.domain.model import Model
class Inseason(Model):
    name: Literal["inseason"]="inseason"
