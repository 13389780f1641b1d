"""Serve Python classes over COM, with a type library as Excel has. Runs on Windows Python.

A class's public properties and methods are its members, and a return annotation names the class
of an object that one returns. With the library registered, xlwings binds early, as on a real PC.
"""

import inspect
import uuid

import pythoncom
import pywintypes
import winerror
from win32com.server import policy, util
from win32com.server.exception import COMException

from tests.excel.stand_ins.spreadsheet import RefusedError

EXCEL_LIBRARY = "{00020813-0000-0000-C000-000000000046}"
EXCEL_ERROR = -2146827284  # run-time error 1004
_SPECIAL = {"_Default": pythoncom.DISPID_VALUE, "_NewEnum": pythoncom.DISPID_NEWENUM}
_type_infos = {}


class Automation:
    calls = 0

    @classmethod
    def iid(cls):
        return pywintypes.IID(f"{{{uuid.uuid5(uuid.NAMESPACE_OID, cls.__name__)}}}")

    @classmethod
    def members(cls):
        """Dispatch id -> name."""
        names = [name for name in dir(cls) if name[0].isupper() or name in _SPECIAL]
        return {_SPECIAL.get(name, number): name for number, name in enumerate(names, 1)}


def wrap(result):
    return util.wrap(result, usePolicy=_Policy) if isinstance(result, Automation) else result


class _Policy(policy.BasicWrapPolicy):
    def _wrap_(self, target):
        super()._wrap_(target)
        self._target, self._com_interfaces_ = target, [target.iid()]

    def _query_interface_(self, iid):
        return util.wrap(self._target, usePolicy=_Policy) if iid == self._target.iid() else 0

    def _GetTypeInfoCount_(self):
        return 1

    def _GetTypeInfo_(self, index, lcid):
        return 0, _type_infos[type(self._target)]

    def _getidsofnames_(self, names, lcid):
        for number, name in self._target.members().items():
            if name.lower() == names[0].lower():
                return (number,)
        raise COMException(scode=winerror.DISP_E_UNKNOWNNAME)

    def _invokeex_(self, number, lcid, flags, args, named, provider):
        Automation.calls += 1
        name, args = _members_of[type(self._target)][number], [*map(_unwrapped, args)]
        try:
            if flags & pythoncom.DISPATCH_PROPERTYPUT:
                return setattr(self._target, name, args[-1])
            member = getattr(self._target, name)
            return wrap(member(*args) if inspect.ismethod(member) else member)
        except RefusedError as error:
            raise COMException(str(error), EXCEL_ERROR, "Microsoft Excel") from None


_members_of = {}


def _unwrapped(argument):
    if isinstance(argument, pythoncom.TypeIIDs[pythoncom.IID_IDispatch]):
        return pythoncom.UnwrapObject(argument)._target
    return None if argument == winerror.DISP_E_PARAMNOTFOUND else argument


def load_library(classes):
    library = pythoncom.LoadRegTypeLib(EXCEL_LIBRARY, 1, 9, 0)
    for kind in classes:
        _type_infos[kind], _members_of[kind] = library.GetTypeInfoOfGuid(kind.iid()), kind.members()


def register_library(classes, path):
    library = pythoncom.CreateTypeLib2(3, path)  # for 64-bit Windows
    library.SetGuid(pywintypes.IID(EXCEL_LIBRARY))
    library.SetVersion(1, 9)
    library.SetName("Excel")
    dispatch = pythoncom.LoadTypeLib("stdole2.tlb").GetTypeInfoOfGuid(pythoncom.IID_IDispatch)
    infos = {
        c.__name__: library.CreateTypeInfo(c.__name__, pythoncom.TKIND_DISPATCH) for c in classes
    }
    for kind in classes:
        infos[kind.__name__].SetGuid(kind.iid())
    for kind in classes:
        info = infos[kind.__name__]
        info.AddImplType(0, info.AddRefTypeInfo(dispatch))
        for index, (number, name, how, function) in enumerate(_functions(kind)):
            _describe(info, index, number, name, how, function, infos)
        info.LayOut()
    library.SaveAllChanges()
    pythoncom.RegisterTypeLib(pythoncom.LoadTypeLib(path), path)


def _functions(kind):
    for number, name in kind.members().items():
        if isinstance(member := inspect.getattr_static(kind, name), property):
            yield number, name, pythoncom.INVOKE_PROPERTYGET, member.fget
            if member.fset:
                yield number, name, pythoncom.INVOKE_PROPERTYPUT, member.fset
        else:
            yield number, name, pythoncom.INVOKE_FUNC, member


def _describe(info, index, number, name, how, function, infos):
    signature = inspect.signature(function)
    parameters = list(signature.parameters.values())[1:]
    result = pythoncom.VT_VOID if how == pythoncom.INVOKE_PROPERTYPUT else pythoncom.VT_VARIANT
    if returned := infos.get(signature.return_annotation):
        reference = info.AddRefTypeInfo(returned.QueryInterface(pythoncom.IID_ITypeInfo))
        result = (pythoncom.VT_PTR, (pythoncom.VT_USERDEFINED, reference))
    optional = [parameter.default is not parameter.empty for parameter in parameters]
    description = pythoncom.FUNCDESC()
    description.memid, description.invkind, description.callconv = number, how, 4  # stdcall
    description.funckind, description.cParamsOpt = pythoncom.FUNC_DISPATCH, sum(optional)
    description.rettype = (result, 0, None)
    description.args = tuple(
        (pythoncom.VT_VARIANT, pythoncom.PARAMFLAG_FIN | pythoncom.PARAMFLAG_FOPT * flag, None)
        for flag in optional
    )
    info.AddFuncDesc(index, description)
    named = () if how == pythoncom.INVOKE_PROPERTYPUT else (p.name for p in parameters)
    info.SetFuncAndParamNames(index, (name, *named))
