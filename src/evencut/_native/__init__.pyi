# A file for each of native/bindings/.
from evencut._native.bisection import *
from evencut._native.enumeration import *
from evencut._native.graph import *
from evencut._native.heuristic import *
from evencut._native.kway import *
from evencut._native.markup import *
from evencut._native.mesh import *
from evencut._native.multiweight import *
from evencut._native.ordering import *
from evencut._native.quick import *
from evencut._native.scanner import *
from evencut._native.spectral import *
from evencut._native.structured import *
from evencut._native.subdomains import *
from evencut._native.tables import *
from evencut._native.tree_packing import *
from evencut._native.volume import *
