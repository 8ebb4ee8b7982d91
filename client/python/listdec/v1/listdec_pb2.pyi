from google.protobuf import duration_pb2 as _duration_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

ALGORITHM_BERLEKAMP_WELCH: Algorithm
ALGORITHM_BLEICHENBACHER_KIAYIAS_YUNG: Algorithm
ALGORITHM_ERASURE_SEARCH: Algorithm
ALGORITHM_GURUSWAMI_RUDRA: Algorithm
ALGORITHM_GURUSWAMI_SUDAN: Algorithm
ALGORITHM_GURUSWAMI_WANG: Algorithm
ALGORITHM_HIDDEN_DERIVATIVE: Algorithm
ALGORITHM_KOPPARTY: Algorithm
ALGORITHM_ORDERED_STATISTICS: Algorithm
ALGORITHM_PARVARESH_VARDY: Algorithm
ALGORITHM_SUDAN: Algorithm
ALGORITHM_UNSPECIFIED: Algorithm
ALGORITHM_WU: Algorithm
DESCRIPTOR: _descriptor.FileDescriptor
GUARANTEE_COMPLETE: Guarantee
GUARANTEE_PROBABILISTIC: Guarantee
GUARANTEE_UNSPECIFIED: Guarantee
SAMPLE_FORMAT_F32: SampleFormat
SAMPLE_FORMAT_S8: SampleFormat
SAMPLE_FORMAT_UNSPECIFIED: SampleFormat
SLICES_LINES: Slices
SLICES_PLANES: Slices
SLICES_UNSPECIFIED: Slices

class BatchEncodeRequest(_message.Message):
    __slots__ = ["code", "requests"]
    CODE_FIELD_NUMBER: _ClassVar[int]
    REQUESTS_FIELD_NUMBER: _ClassVar[int]
    code: CodeRef
    requests: _containers.RepeatedCompositeFieldContainer[EncodeRequest]
    def __init__(self, requests: _Optional[_Iterable[_Union[EncodeRequest, _Mapping]]] = ..., code: _Optional[_Union[CodeRef, _Mapping]] = ...) -> None: ...

class BatchEncodeResponse(_message.Message):
    __slots__ = ["results"]
    RESULTS_FIELD_NUMBER: _ClassVar[int]
    results: _containers.RepeatedCompositeFieldContainer[EncodeResult]
    def __init__(self, results: _Optional[_Iterable[_Union[EncodeResult, _Mapping]]] = ...) -> None: ...

class BatchListDecodeRequest(_message.Message):
    __slots__ = ["code", "options", "requests"]
    CODE_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    REQUESTS_FIELD_NUMBER: _ClassVar[int]
    code: CodeRef
    options: DecodeOptions
    requests: _containers.RepeatedCompositeFieldContainer[ListDecodeRequest]
    def __init__(self, requests: _Optional[_Iterable[_Union[ListDecodeRequest, _Mapping]]] = ..., code: _Optional[_Union[CodeRef, _Mapping]] = ..., options: _Optional[_Union[DecodeOptions, _Mapping]] = ...) -> None: ...

class BatchListDecodeResponse(_message.Message):
    __slots__ = ["results"]
    RESULTS_FIELD_NUMBER: _ClassVar[int]
    results: _containers.RepeatedCompositeFieldContainer[ListDecodeResult]
    def __init__(self, results: _Optional[_Iterable[_Union[ListDecodeResult, _Mapping]]] = ...) -> None: ...

class BatchListRecoverRequest(_message.Message):
    __slots__ = ["code", "options", "requests"]
    CODE_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    REQUESTS_FIELD_NUMBER: _ClassVar[int]
    code: CodeRef
    options: DecodeOptions
    requests: _containers.RepeatedCompositeFieldContainer[ListRecoverRequest]
    def __init__(self, requests: _Optional[_Iterable[_Union[ListRecoverRequest, _Mapping]]] = ..., code: _Optional[_Union[CodeRef, _Mapping]] = ..., options: _Optional[_Union[DecodeOptions, _Mapping]] = ...) -> None: ...

class BatchListRecoverResponse(_message.Message):
    __slots__ = ["results"]
    RESULTS_FIELD_NUMBER: _ClassVar[int]
    results: _containers.RepeatedCompositeFieldContainer[ListRecoverResult]
    def __init__(self, results: _Optional[_Iterable[_Union[ListRecoverResult, _Mapping]]] = ...) -> None: ...

class Bch(_message.Message):
    __slots__ = ["errors", "length"]
    ERRORS_FIELD_NUMBER: _ClassVar[int]
    LENGTH_FIELD_NUMBER: _ClassVar[int]
    errors: int
    length: int
    def __init__(self, length: _Optional[int] = ..., errors: _Optional[int] = ...) -> None: ...

class Candidate(_message.Message):
    __slots__ = ["chance", "codeword", "error_positions", "message", "packed_codeword", "packed_message", "payload", "score"]
    CHANCE_FIELD_NUMBER: _ClassVar[int]
    CODEWORD_FIELD_NUMBER: _ClassVar[int]
    ERROR_POSITIONS_FIELD_NUMBER: _ClassVar[int]
    MESSAGE_FIELD_NUMBER: _ClassVar[int]
    PACKED_CODEWORD_FIELD_NUMBER: _ClassVar[int]
    PACKED_MESSAGE_FIELD_NUMBER: _ClassVar[int]
    PAYLOAD_FIELD_NUMBER: _ClassVar[int]
    SCORE_FIELD_NUMBER: _ClassVar[int]
    chance: float
    codeword: _containers.RepeatedScalarFieldContainer[int]
    error_positions: _containers.RepeatedScalarFieldContainer[int]
    message: _containers.RepeatedScalarFieldContainer[int]
    packed_codeword: bytes
    packed_message: bytes
    payload: bytes
    score: float
    def __init__(self, message: _Optional[_Iterable[int]] = ..., error_positions: _Optional[_Iterable[int]] = ..., codeword: _Optional[_Iterable[int]] = ..., score: _Optional[float] = ..., payload: _Optional[bytes] = ..., packed_message: _Optional[bytes] = ..., packed_codeword: _Optional[bytes] = ..., chance: _Optional[float] = ...) -> None: ...

class Code(_message.Message):
    __slots__ = ["bytes_per_element", "default_radius", "field_size", "length", "max_radius", "message_length", "name", "payload_capacity", "radii", "spec", "symbol_width", "unique_radius", "values_per_element"]
    BYTES_PER_ELEMENT_FIELD_NUMBER: _ClassVar[int]
    DEFAULT_RADIUS_FIELD_NUMBER: _ClassVar[int]
    FIELD_SIZE_FIELD_NUMBER: _ClassVar[int]
    LENGTH_FIELD_NUMBER: _ClassVar[int]
    MAX_RADIUS_FIELD_NUMBER: _ClassVar[int]
    MESSAGE_LENGTH_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    PAYLOAD_CAPACITY_FIELD_NUMBER: _ClassVar[int]
    RADII_FIELD_NUMBER: _ClassVar[int]
    SPEC_FIELD_NUMBER: _ClassVar[int]
    SYMBOL_WIDTH_FIELD_NUMBER: _ClassVar[int]
    UNIQUE_RADIUS_FIELD_NUMBER: _ClassVar[int]
    VALUES_PER_ELEMENT_FIELD_NUMBER: _ClassVar[int]
    bytes_per_element: int
    default_radius: int
    field_size: str
    length: int
    max_radius: int
    message_length: int
    name: str
    payload_capacity: int
    radii: _containers.RepeatedCompositeFieldContainer[RadiusPlan]
    spec: CodeSpec
    symbol_width: int
    unique_radius: int
    values_per_element: int
    def __init__(self, name: _Optional[str] = ..., spec: _Optional[_Union[CodeSpec, _Mapping]] = ..., length: _Optional[int] = ..., symbol_width: _Optional[int] = ..., message_length: _Optional[int] = ..., unique_radius: _Optional[int] = ..., default_radius: _Optional[int] = ..., max_radius: _Optional[int] = ..., field_size: _Optional[str] = ..., values_per_element: _Optional[int] = ..., radii: _Optional[_Iterable[_Union[RadiusPlan, _Mapping]]] = ..., payload_capacity: _Optional[int] = ..., bytes_per_element: _Optional[int] = ...) -> None: ...

class CodeRef(_message.Message):
    __slots__ = ["name", "spec"]
    NAME_FIELD_NUMBER: _ClassVar[int]
    SPEC_FIELD_NUMBER: _ClassVar[int]
    name: str
    spec: CodeSpec
    def __init__(self, name: _Optional[str] = ..., spec: _Optional[_Union[CodeSpec, _Mapping]] = ...) -> None: ...

class CodeSpec(_message.Message):
    __slots__ = ["bch", "cyclic_reed_solomon", "field", "folded_reed_solomon", "interleaved_reed_solomon", "multiplicity", "multivariate_multiplicity", "parvaresh_vardy", "reed_solomon"]
    BCH_FIELD_NUMBER: _ClassVar[int]
    CYCLIC_REED_SOLOMON_FIELD_NUMBER: _ClassVar[int]
    FIELD_FIELD_NUMBER: _ClassVar[int]
    FOLDED_REED_SOLOMON_FIELD_NUMBER: _ClassVar[int]
    INTERLEAVED_REED_SOLOMON_FIELD_NUMBER: _ClassVar[int]
    MULTIPLICITY_FIELD_NUMBER: _ClassVar[int]
    MULTIVARIATE_MULTIPLICITY_FIELD_NUMBER: _ClassVar[int]
    PARVARESH_VARDY_FIELD_NUMBER: _ClassVar[int]
    REED_SOLOMON_FIELD_NUMBER: _ClassVar[int]
    bch: Bch
    cyclic_reed_solomon: CyclicReedSolomon
    field: Field
    folded_reed_solomon: FoldedReedSolomon
    interleaved_reed_solomon: InterleavedReedSolomon
    multiplicity: Multiplicity
    multivariate_multiplicity: MultivariateMultiplicity
    parvaresh_vardy: ParvareshVardy
    reed_solomon: ReedSolomon
    def __init__(self, field: _Optional[_Union[Field, _Mapping]] = ..., reed_solomon: _Optional[_Union[ReedSolomon, _Mapping]] = ..., cyclic_reed_solomon: _Optional[_Union[CyclicReedSolomon, _Mapping]] = ..., interleaved_reed_solomon: _Optional[_Union[InterleavedReedSolomon, _Mapping]] = ..., folded_reed_solomon: _Optional[_Union[FoldedReedSolomon, _Mapping]] = ..., multiplicity: _Optional[_Union[Multiplicity, _Mapping]] = ..., parvaresh_vardy: _Optional[_Union[ParvareshVardy, _Mapping]] = ..., multivariate_multiplicity: _Optional[_Union[MultivariateMultiplicity, _Mapping]] = ..., bch: _Optional[_Union[Bch, _Mapping]] = ...) -> None: ...

class CodewordChunk(_message.Message):
    __slots__ = ["codeword"]
    CODEWORD_FIELD_NUMBER: _ClassVar[int]
    codeword: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, codeword: _Optional[_Iterable[int]] = ...) -> None: ...

class CyclicReedSolomon(_message.Message):
    __slots__ = ["dimension", "dual_basis", "first_root", "gap", "generator", "length", "parity_first", "root_step"]
    DIMENSION_FIELD_NUMBER: _ClassVar[int]
    DUAL_BASIS_FIELD_NUMBER: _ClassVar[int]
    FIRST_ROOT_FIELD_NUMBER: _ClassVar[int]
    GAP_FIELD_NUMBER: _ClassVar[int]
    GENERATOR_FIELD_NUMBER: _ClassVar[int]
    LENGTH_FIELD_NUMBER: _ClassVar[int]
    PARITY_FIRST_FIELD_NUMBER: _ClassVar[int]
    ROOT_STEP_FIELD_NUMBER: _ClassVar[int]
    dimension: int
    dual_basis: bool
    first_root: int
    gap: int
    generator: int
    length: int
    parity_first: bool
    root_step: int
    def __init__(self, length: _Optional[int] = ..., dimension: _Optional[int] = ..., generator: _Optional[int] = ..., first_root: _Optional[int] = ..., root_step: _Optional[int] = ..., dual_basis: bool = ..., parity_first: bool = ..., gap: _Optional[int] = ...) -> None: ...

class DecodeBitsRequest(_message.Message):
    __slots__ = ["code", "effort", "include_codewords", "llrs", "max_candidates", "payload"]
    CODE_FIELD_NUMBER: _ClassVar[int]
    EFFORT_FIELD_NUMBER: _ClassVar[int]
    INCLUDE_CODEWORDS_FIELD_NUMBER: _ClassVar[int]
    LLRS_FIELD_NUMBER: _ClassVar[int]
    MAX_CANDIDATES_FIELD_NUMBER: _ClassVar[int]
    PAYLOAD_FIELD_NUMBER: _ClassVar[int]
    code: CodeRef
    effort: int
    include_codewords: bool
    llrs: _containers.RepeatedScalarFieldContainer[float]
    max_candidates: int
    payload: PayloadCheck
    def __init__(self, code: _Optional[_Union[CodeRef, _Mapping]] = ..., llrs: _Optional[_Iterable[float]] = ..., effort: _Optional[int] = ..., max_candidates: _Optional[int] = ..., include_codewords: bool = ..., payload: _Optional[_Union[PayloadCheck, _Mapping]] = ...) -> None: ...

class DecodeBitsResponse(_message.Message):
    __slots__ = ["candidates", "report"]
    CANDIDATES_FIELD_NUMBER: _ClassVar[int]
    REPORT_FIELD_NUMBER: _ClassVar[int]
    candidates: _containers.RepeatedCompositeFieldContainer[Candidate]
    report: DecodeReport
    def __init__(self, candidates: _Optional[_Iterable[_Union[Candidate, _Mapping]]] = ..., report: _Optional[_Union[DecodeReport, _Mapping]] = ...) -> None: ...

class DecodeOptions(_message.Message):
    __slots__ = ["algorithm", "include_codewords", "max_errors", "nearest", "payload", "side_information"]
    ALGORITHM_FIELD_NUMBER: _ClassVar[int]
    INCLUDE_CODEWORDS_FIELD_NUMBER: _ClassVar[int]
    MAX_ERRORS_FIELD_NUMBER: _ClassVar[int]
    NEAREST_FIELD_NUMBER: _ClassVar[int]
    PAYLOAD_FIELD_NUMBER: _ClassVar[int]
    SIDE_INFORMATION_FIELD_NUMBER: _ClassVar[int]
    algorithm: Algorithm
    include_codewords: bool
    max_errors: int
    nearest: bool
    payload: PayloadCheck
    side_information: SideInformation
    def __init__(self, max_errors: _Optional[int] = ..., algorithm: _Optional[_Union[Algorithm, str]] = ..., include_codewords: bool = ..., side_information: _Optional[_Union[SideInformation, _Mapping]] = ..., nearest: bool = ..., payload: _Optional[_Union[PayloadCheck, _Mapping]] = ...) -> None: ...

class DecodeReport(_message.Message):
    __slots__ = ["algorithm", "chance_candidates", "compute_time", "guarantee", "radius"]
    ALGORITHM_FIELD_NUMBER: _ClassVar[int]
    CHANCE_CANDIDATES_FIELD_NUMBER: _ClassVar[int]
    COMPUTE_TIME_FIELD_NUMBER: _ClassVar[int]
    GUARANTEE_FIELD_NUMBER: _ClassVar[int]
    RADIUS_FIELD_NUMBER: _ClassVar[int]
    algorithm: Algorithm
    chance_candidates: float
    compute_time: _duration_pb2.Duration
    guarantee: Guarantee
    radius: int
    def __init__(self, radius: _Optional[int] = ..., algorithm: _Optional[_Union[Algorithm, str]] = ..., guarantee: _Optional[_Union[Guarantee, str]] = ..., compute_time: _Optional[_Union[_duration_pb2.Duration, _Mapping]] = ..., chance_candidates: _Optional[float] = ...) -> None: ...

class Design(_message.Message):
    __slots__ = ["code", "plan", "symbol_bytes"]
    CODE_FIELD_NUMBER: _ClassVar[int]
    PLAN_FIELD_NUMBER: _ClassVar[int]
    SYMBOL_BYTES_FIELD_NUMBER: _ClassVar[int]
    code: Code
    plan: RadiusPlan
    symbol_bytes: int
    def __init__(self, code: _Optional[_Union[Code, _Mapping]] = ..., plan: _Optional[_Union[RadiusPlan, _Mapping]] = ..., symbol_bytes: _Optional[int] = ...) -> None: ...

class DesignCodesRequest(_message.Message):
    __slots__ = ["error_fraction", "max_seconds", "max_symbol_bytes", "payload_bytes", "random_errors"]
    ERROR_FRACTION_FIELD_NUMBER: _ClassVar[int]
    MAX_SECONDS_FIELD_NUMBER: _ClassVar[int]
    MAX_SYMBOL_BYTES_FIELD_NUMBER: _ClassVar[int]
    PAYLOAD_BYTES_FIELD_NUMBER: _ClassVar[int]
    RANDOM_ERRORS_FIELD_NUMBER: _ClassVar[int]
    error_fraction: float
    max_seconds: float
    max_symbol_bytes: int
    payload_bytes: int
    random_errors: bool
    def __init__(self, payload_bytes: _Optional[int] = ..., error_fraction: _Optional[float] = ..., max_seconds: _Optional[float] = ..., max_symbol_bytes: _Optional[int] = ..., random_errors: bool = ...) -> None: ...

class DesignCodesResponse(_message.Message):
    __slots__ = ["designs"]
    DESIGNS_FIELD_NUMBER: _ClassVar[int]
    designs: _containers.RepeatedCompositeFieldContainer[Design]
    def __init__(self, designs: _Optional[_Iterable[_Union[Design, _Mapping]]] = ...) -> None: ...

class EncodeRequest(_message.Message):
    __slots__ = ["code", "include_side_information", "message", "packed_message", "payload", "side_information_seed"]
    CODE_FIELD_NUMBER: _ClassVar[int]
    INCLUDE_SIDE_INFORMATION_FIELD_NUMBER: _ClassVar[int]
    MESSAGE_FIELD_NUMBER: _ClassVar[int]
    PACKED_MESSAGE_FIELD_NUMBER: _ClassVar[int]
    PAYLOAD_FIELD_NUMBER: _ClassVar[int]
    SIDE_INFORMATION_SEED_FIELD_NUMBER: _ClassVar[int]
    code: CodeRef
    include_side_information: bool
    message: _containers.RepeatedScalarFieldContainer[int]
    packed_message: bytes
    payload: Payload
    side_information_seed: int
    def __init__(self, code: _Optional[_Union[CodeRef, _Mapping]] = ..., message: _Optional[_Iterable[int]] = ..., include_side_information: bool = ..., side_information_seed: _Optional[int] = ..., payload: _Optional[_Union[Payload, _Mapping]] = ..., packed_message: _Optional[bytes] = ...) -> None: ...

class EncodeResponse(_message.Message):
    __slots__ = ["codeword", "packed_codeword", "side_information"]
    CODEWORD_FIELD_NUMBER: _ClassVar[int]
    PACKED_CODEWORD_FIELD_NUMBER: _ClassVar[int]
    SIDE_INFORMATION_FIELD_NUMBER: _ClassVar[int]
    codeword: _containers.RepeatedScalarFieldContainer[int]
    packed_codeword: bytes
    side_information: SideInformation
    def __init__(self, codeword: _Optional[_Iterable[int]] = ..., side_information: _Optional[_Union[SideInformation, _Mapping]] = ..., packed_codeword: _Optional[bytes] = ...) -> None: ...

class EncodeResult(_message.Message):
    __slots__ = ["response", "status"]
    RESPONSE_FIELD_NUMBER: _ClassVar[int]
    STATUS_FIELD_NUMBER: _ClassVar[int]
    response: EncodeResponse
    status: ItemStatus
    def __init__(self, response: _Optional[_Union[EncodeResponse, _Mapping]] = ..., status: _Optional[_Union[ItemStatus, _Mapping]] = ...) -> None: ...

class EncoderTerm(_message.Message):
    __slots__ = ["coefficient", "y_degree", "z_degree"]
    COEFFICIENT_FIELD_NUMBER: _ClassVar[int]
    Y_DEGREE_FIELD_NUMBER: _ClassVar[int]
    Z_DEGREE_FIELD_NUMBER: _ClassVar[int]
    coefficient: _containers.RepeatedScalarFieldContainer[int]
    y_degree: int
    z_degree: int
    def __init__(self, y_degree: _Optional[int] = ..., z_degree: _Optional[int] = ..., coefficient: _Optional[_Iterable[int]] = ...) -> None: ...

class ErrorDetails(_message.Message):
    __slots__ = ["field", "max_radius", "retry_delay"]
    FIELD_FIELD_NUMBER: _ClassVar[int]
    MAX_RADIUS_FIELD_NUMBER: _ClassVar[int]
    RETRY_DELAY_FIELD_NUMBER: _ClassVar[int]
    field: str
    max_radius: int
    retry_delay: _duration_pb2.Duration
    def __init__(self, field: _Optional[str] = ..., max_radius: _Optional[int] = ..., retry_delay: _Optional[_Union[_duration_pb2.Duration, _Mapping]] = ...) -> None: ...

class Field(_message.Message):
    __slots__ = ["modulus", "order"]
    MODULUS_FIELD_NUMBER: _ClassVar[int]
    ORDER_FIELD_NUMBER: _ClassVar[int]
    modulus: int
    order: str
    def __init__(self, order: _Optional[str] = ..., modulus: _Optional[int] = ...) -> None: ...

class FoldedReedSolomon(_message.Message):
    __slots__ = ["dimension", "folding", "generator", "length", "subspace_evasive"]
    DIMENSION_FIELD_NUMBER: _ClassVar[int]
    FOLDING_FIELD_NUMBER: _ClassVar[int]
    GENERATOR_FIELD_NUMBER: _ClassVar[int]
    LENGTH_FIELD_NUMBER: _ClassVar[int]
    SUBSPACE_EVASIVE_FIELD_NUMBER: _ClassVar[int]
    dimension: int
    folding: int
    generator: int
    length: int
    subspace_evasive: SubspaceEvasive
    def __init__(self, length: _Optional[int] = ..., dimension: _Optional[int] = ..., folding: _Optional[int] = ..., generator: _Optional[int] = ..., subspace_evasive: _Optional[_Union[SubspaceEvasive, _Mapping]] = ...) -> None: ...

class GetCodeRequest(_message.Message):
    __slots__ = ["code", "include_radii"]
    CODE_FIELD_NUMBER: _ClassVar[int]
    INCLUDE_RADII_FIELD_NUMBER: _ClassVar[int]
    code: CodeRef
    include_radii: bool
    def __init__(self, code: _Optional[_Union[CodeRef, _Mapping]] = ..., include_radii: bool = ...) -> None: ...

class GreyImage(_message.Message):
    __slots__ = ["height", "pixels", "width"]
    HEIGHT_FIELD_NUMBER: _ClassVar[int]
    PIXELS_FIELD_NUMBER: _ClassVar[int]
    WIDTH_FIELD_NUMBER: _ClassVar[int]
    height: int
    pixels: bytes
    width: int
    def __init__(self, width: _Optional[int] = ..., height: _Optional[int] = ..., pixels: _Optional[bytes] = ...) -> None: ...

class IdentifiedCode(_message.Message):
    __slots__ = ["chance", "changes", "description", "errors", "name", "spec"]
    CHANCE_FIELD_NUMBER: _ClassVar[int]
    CHANGES_FIELD_NUMBER: _ClassVar[int]
    DESCRIPTION_FIELD_NUMBER: _ClassVar[int]
    ERRORS_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    SPEC_FIELD_NUMBER: _ClassVar[int]
    chance: float
    changes: _containers.RepeatedScalarFieldContainer[str]
    description: str
    errors: _containers.RepeatedScalarFieldContainer[int]
    name: str
    spec: CodeSpec
    def __init__(self, spec: _Optional[_Union[CodeSpec, _Mapping]] = ..., description: _Optional[str] = ..., name: _Optional[str] = ..., chance: _Optional[float] = ..., errors: _Optional[_Iterable[int]] = ..., changes: _Optional[_Iterable[str]] = ...) -> None: ...

class IdentifyRequest(_message.Message):
    __slots__ = ["field_order", "near", "words"]
    FIELD_ORDER_FIELD_NUMBER: _ClassVar[int]
    NEAR_FIELD_NUMBER: _ClassVar[int]
    WORDS_FIELD_NUMBER: _ClassVar[int]
    field_order: str
    near: CodeSpec
    words: _containers.RepeatedCompositeFieldContainer[SampleWord]
    def __init__(self, words: _Optional[_Iterable[_Union[SampleWord, _Mapping]]] = ..., field_order: _Optional[str] = ..., near: _Optional[_Union[CodeSpec, _Mapping]] = ...) -> None: ...

class IdentifyResponse(_message.Message):
    __slots__ = ["codes"]
    CODES_FIELD_NUMBER: _ClassVar[int]
    codes: _containers.RepeatedCompositeFieldContainer[IdentifiedCode]
    def __init__(self, codes: _Optional[_Iterable[_Union[IdentifiedCode, _Mapping]]] = ...) -> None: ...

class InterleavedReedSolomon(_message.Message):
    __slots__ = ["dimension", "length", "multipliers", "points", "rows"]
    DIMENSION_FIELD_NUMBER: _ClassVar[int]
    LENGTH_FIELD_NUMBER: _ClassVar[int]
    MULTIPLIERS_FIELD_NUMBER: _ClassVar[int]
    POINTS_FIELD_NUMBER: _ClassVar[int]
    ROWS_FIELD_NUMBER: _ClassVar[int]
    dimension: int
    length: int
    multipliers: _containers.RepeatedScalarFieldContainer[int]
    points: Points
    rows: int
    def __init__(self, length: _Optional[int] = ..., dimension: _Optional[int] = ..., points: _Optional[_Union[Points, _Mapping]] = ..., rows: _Optional[int] = ..., multipliers: _Optional[_Iterable[int]] = ...) -> None: ...

class ItemStatus(_message.Message):
    __slots__ = ["code", "details", "message"]
    CODE_FIELD_NUMBER: _ClassVar[int]
    DETAILS_FIELD_NUMBER: _ClassVar[int]
    MESSAGE_FIELD_NUMBER: _ClassVar[int]
    code: int
    details: ErrorDetails
    message: str
    def __init__(self, code: _Optional[int] = ..., message: _Optional[str] = ..., details: _Optional[_Union[ErrorDetails, _Mapping]] = ...) -> None: ...

class ListCodesRequest(_message.Message):
    __slots__ = ["page_size", "page_token"]
    PAGE_SIZE_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    page_size: int
    page_token: str
    def __init__(self, page_size: _Optional[int] = ..., page_token: _Optional[str] = ...) -> None: ...

class ListCodesResponse(_message.Message):
    __slots__ = ["codes", "next_page_token"]
    CODES_FIELD_NUMBER: _ClassVar[int]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    codes: _containers.RepeatedCompositeFieldContainer[Code]
    next_page_token: str
    def __init__(self, codes: _Optional[_Iterable[_Union[Code, _Mapping]]] = ..., next_page_token: _Optional[str] = ...) -> None: ...

class ListDecodeRequest(_message.Message):
    __slots__ = ["code", "erasures", "options", "packed_received", "received"]
    CODE_FIELD_NUMBER: _ClassVar[int]
    ERASURES_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    PACKED_RECEIVED_FIELD_NUMBER: _ClassVar[int]
    RECEIVED_FIELD_NUMBER: _ClassVar[int]
    code: CodeRef
    erasures: _containers.RepeatedScalarFieldContainer[int]
    options: DecodeOptions
    packed_received: bytes
    received: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, code: _Optional[_Union[CodeRef, _Mapping]] = ..., received: _Optional[_Iterable[int]] = ..., erasures: _Optional[_Iterable[int]] = ..., options: _Optional[_Union[DecodeOptions, _Mapping]] = ..., packed_received: _Optional[bytes] = ...) -> None: ...

class ListDecodeResponse(_message.Message):
    __slots__ = ["candidates", "report"]
    CANDIDATES_FIELD_NUMBER: _ClassVar[int]
    REPORT_FIELD_NUMBER: _ClassVar[int]
    candidates: _containers.RepeatedCompositeFieldContainer[Candidate]
    report: DecodeReport
    def __init__(self, candidates: _Optional[_Iterable[_Union[Candidate, _Mapping]]] = ..., report: _Optional[_Union[DecodeReport, _Mapping]] = ...) -> None: ...

class ListDecodeResult(_message.Message):
    __slots__ = ["response", "status"]
    RESPONSE_FIELD_NUMBER: _ClassVar[int]
    STATUS_FIELD_NUMBER: _ClassVar[int]
    response: ListDecodeResponse
    status: ItemStatus
    def __init__(self, response: _Optional[_Union[ListDecodeResponse, _Mapping]] = ..., status: _Optional[_Union[ItemStatus, _Mapping]] = ...) -> None: ...

class ListRecoverRequest(_message.Message):
    __slots__ = ["code", "lists", "options"]
    CODE_FIELD_NUMBER: _ClassVar[int]
    LISTS_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    code: CodeRef
    lists: _containers.RepeatedCompositeFieldContainer[SymbolList]
    options: DecodeOptions
    def __init__(self, code: _Optional[_Union[CodeRef, _Mapping]] = ..., lists: _Optional[_Iterable[_Union[SymbolList, _Mapping]]] = ..., options: _Optional[_Union[DecodeOptions, _Mapping]] = ...) -> None: ...

class ListRecoverResponse(_message.Message):
    __slots__ = ["candidates", "report"]
    CANDIDATES_FIELD_NUMBER: _ClassVar[int]
    REPORT_FIELD_NUMBER: _ClassVar[int]
    candidates: _containers.RepeatedCompositeFieldContainer[Candidate]
    report: DecodeReport
    def __init__(self, candidates: _Optional[_Iterable[_Union[Candidate, _Mapping]]] = ..., report: _Optional[_Union[DecodeReport, _Mapping]] = ...) -> None: ...

class ListRecoverResult(_message.Message):
    __slots__ = ["response", "status"]
    RESPONSE_FIELD_NUMBER: _ClassVar[int]
    STATUS_FIELD_NUMBER: _ClassVar[int]
    response: ListRecoverResponse
    status: ItemStatus
    def __init__(self, response: _Optional[_Union[ListRecoverResponse, _Mapping]] = ..., status: _Optional[_Union[ItemStatus, _Mapping]] = ...) -> None: ...

class LocalAdvice(_message.Message):
    __slots__ = ["max_errors", "position", "symbol"]
    MAX_ERRORS_FIELD_NUMBER: _ClassVar[int]
    POSITION_FIELD_NUMBER: _ClassVar[int]
    SYMBOL_FIELD_NUMBER: _ClassVar[int]
    max_errors: int
    position: int
    symbol: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, position: _Optional[int] = ..., symbol: _Optional[_Iterable[int]] = ..., max_errors: _Optional[int] = ...) -> None: ...

class LocalAnswer(_message.Message):
    __slots__ = ["erasures", "symbols"]
    ERASURES_FIELD_NUMBER: _ClassVar[int]
    SYMBOLS_FIELD_NUMBER: _ClassVar[int]
    erasures: _containers.RepeatedScalarFieldContainer[int]
    symbols: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, symbols: _Optional[_Iterable[int]] = ..., erasures: _Optional[_Iterable[int]] = ...) -> None: ...

class LocalDecodeRequest(_message.Message):
    __slots__ = ["answer", "question"]
    ANSWER_FIELD_NUMBER: _ClassVar[int]
    QUESTION_FIELD_NUMBER: _ClassVar[int]
    answer: LocalAnswer
    question: LocalQuestion
    def __init__(self, question: _Optional[_Union[LocalQuestion, _Mapping]] = ..., answer: _Optional[_Union[LocalAnswer, _Mapping]] = ...) -> None: ...

class LocalDecodeResponse(_message.Message):
    __slots__ = ["query", "result"]
    QUERY_FIELD_NUMBER: _ClassVar[int]
    RESULT_FIELD_NUMBER: _ClassVar[int]
    query: LocalQuery
    result: LocalResult
    def __init__(self, query: _Optional[_Union[LocalQuery, _Mapping]] = ..., result: _Optional[_Union[LocalResult, _Mapping]] = ...) -> None: ...

class LocalQuery(_message.Message):
    __slots__ = ["positions", "values_per_symbol"]
    POSITIONS_FIELD_NUMBER: _ClassVar[int]
    VALUES_PER_SYMBOL_FIELD_NUMBER: _ClassVar[int]
    positions: _containers.RepeatedScalarFieldContainer[int]
    values_per_symbol: int
    def __init__(self, positions: _Optional[_Iterable[int]] = ..., values_per_symbol: _Optional[int] = ...) -> None: ...

class LocalQuestion(_message.Message):
    __slots__ = ["advice", "code", "find_advice", "max_errors", "message_index", "position", "seed", "slices"]
    ADVICE_FIELD_NUMBER: _ClassVar[int]
    CODE_FIELD_NUMBER: _ClassVar[int]
    FIND_ADVICE_FIELD_NUMBER: _ClassVar[int]
    MAX_ERRORS_FIELD_NUMBER: _ClassVar[int]
    MESSAGE_INDEX_FIELD_NUMBER: _ClassVar[int]
    POSITION_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    SLICES_FIELD_NUMBER: _ClassVar[int]
    advice: LocalAdvice
    code: CodeRef
    find_advice: bool
    max_errors: int
    message_index: int
    position: int
    seed: int
    slices: Slices
    def __init__(self, code: _Optional[_Union[CodeRef, _Mapping]] = ..., position: _Optional[int] = ..., message_index: _Optional[int] = ..., find_advice: bool = ..., max_errors: _Optional[int] = ..., slices: _Optional[_Union[Slices, str]] = ..., seed: _Optional[int] = ..., advice: _Optional[_Union[LocalAdvice, _Mapping]] = ...) -> None: ...

class LocalResult(_message.Message):
    __slots__ = ["advice", "guarantee", "max_errors", "queries", "seed", "slices", "value"]
    ADVICE_FIELD_NUMBER: _ClassVar[int]
    GUARANTEE_FIELD_NUMBER: _ClassVar[int]
    MAX_ERRORS_FIELD_NUMBER: _ClassVar[int]
    QUERIES_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    SLICES_FIELD_NUMBER: _ClassVar[int]
    VALUE_FIELD_NUMBER: _ClassVar[int]
    advice: _containers.RepeatedCompositeFieldContainer[LocalAdvice]
    guarantee: Guarantee
    max_errors: int
    queries: int
    seed: int
    slices: Slices
    value: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, value: _Optional[_Iterable[int]] = ..., advice: _Optional[_Iterable[_Union[LocalAdvice, _Mapping]]] = ..., queries: _Optional[int] = ..., guarantee: _Optional[_Union[Guarantee, str]] = ..., max_errors: _Optional[int] = ..., slices: _Optional[_Union[Slices, str]] = ..., seed: _Optional[int] = ...) -> None: ...

class MessageChunk(_message.Message):
    __slots__ = ["code", "message"]
    CODE_FIELD_NUMBER: _ClassVar[int]
    MESSAGE_FIELD_NUMBER: _ClassVar[int]
    code: CodeRef
    message: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, code: _Optional[_Union[CodeRef, _Mapping]] = ..., message: _Optional[_Iterable[int]] = ...) -> None: ...

class Multiplicity(_message.Message):
    __slots__ = ["dimension", "formal_derivatives", "length", "order", "points", "subspace_evasive"]
    DIMENSION_FIELD_NUMBER: _ClassVar[int]
    FORMAL_DERIVATIVES_FIELD_NUMBER: _ClassVar[int]
    LENGTH_FIELD_NUMBER: _ClassVar[int]
    ORDER_FIELD_NUMBER: _ClassVar[int]
    POINTS_FIELD_NUMBER: _ClassVar[int]
    SUBSPACE_EVASIVE_FIELD_NUMBER: _ClassVar[int]
    dimension: int
    formal_derivatives: bool
    length: int
    order: int
    points: Points
    subspace_evasive: SubspaceEvasive
    def __init__(self, length: _Optional[int] = ..., dimension: _Optional[int] = ..., points: _Optional[_Union[Points, _Mapping]] = ..., order: _Optional[int] = ..., formal_derivatives: bool = ..., subspace_evasive: _Optional[_Union[SubspaceEvasive, _Mapping]] = ...) -> None: ...

class MultivariateMultiplicity(_message.Message):
    __slots__ = ["degree", "order", "systematic", "variables"]
    DEGREE_FIELD_NUMBER: _ClassVar[int]
    ORDER_FIELD_NUMBER: _ClassVar[int]
    SYSTEMATIC_FIELD_NUMBER: _ClassVar[int]
    VARIABLES_FIELD_NUMBER: _ClassVar[int]
    degree: int
    order: int
    systematic: bool
    variables: int
    def __init__(self, variables: _Optional[int] = ..., degree: _Optional[int] = ..., order: _Optional[int] = ..., systematic: bool = ...) -> None: ...

class ParvareshVardy(_message.Message):
    __slots__ = ["design_multiplicity", "dimension", "encoder_polynomial", "exponents", "length", "modulus", "order", "points"]
    DESIGN_MULTIPLICITY_FIELD_NUMBER: _ClassVar[int]
    DIMENSION_FIELD_NUMBER: _ClassVar[int]
    ENCODER_POLYNOMIAL_FIELD_NUMBER: _ClassVar[int]
    EXPONENTS_FIELD_NUMBER: _ClassVar[int]
    LENGTH_FIELD_NUMBER: _ClassVar[int]
    MODULUS_FIELD_NUMBER: _ClassVar[int]
    ORDER_FIELD_NUMBER: _ClassVar[int]
    POINTS_FIELD_NUMBER: _ClassVar[int]
    design_multiplicity: int
    dimension: int
    encoder_polynomial: _containers.RepeatedCompositeFieldContainer[EncoderTerm]
    exponents: _containers.RepeatedScalarFieldContainer[int]
    length: int
    modulus: _containers.RepeatedScalarFieldContainer[int]
    order: int
    points: Points
    def __init__(self, length: _Optional[int] = ..., dimension: _Optional[int] = ..., points: _Optional[_Union[Points, _Mapping]] = ..., order: _Optional[int] = ..., exponents: _Optional[_Iterable[int]] = ..., modulus: _Optional[_Iterable[int]] = ..., design_multiplicity: _Optional[int] = ..., encoder_polynomial: _Optional[_Iterable[_Union[EncoderTerm, _Mapping]]] = ...) -> None: ...

class Payload(_message.Message):
    __slots__ = ["data", "key"]
    DATA_FIELD_NUMBER: _ClassVar[int]
    KEY_FIELD_NUMBER: _ClassVar[int]
    data: bytes
    key: bytes
    def __init__(self, data: _Optional[bytes] = ..., key: _Optional[bytes] = ...) -> None: ...

class PayloadCheck(_message.Message):
    __slots__ = ["key"]
    KEY_FIELD_NUMBER: _ClassVar[int]
    key: bytes
    def __init__(self, key: _Optional[bytes] = ...) -> None: ...

class Points(_message.Message):
    __slots__ = ["bit_reversed", "elements", "powers_of"]
    BIT_REVERSED_FIELD_NUMBER: _ClassVar[int]
    ELEMENTS_FIELD_NUMBER: _ClassVar[int]
    POWERS_OF_FIELD_NUMBER: _ClassVar[int]
    bit_reversed: bool
    elements: _containers.RepeatedScalarFieldContainer[int]
    powers_of: int
    def __init__(self, elements: _Optional[_Iterable[int]] = ..., powers_of: _Optional[int] = ..., bit_reversed: bool = ...) -> None: ...

class QrBlock(_message.Message):
    __slots__ = ["decoded", "erasures", "errors", "length", "parity"]
    DECODED_FIELD_NUMBER: _ClassVar[int]
    ERASURES_FIELD_NUMBER: _ClassVar[int]
    ERRORS_FIELD_NUMBER: _ClassVar[int]
    LENGTH_FIELD_NUMBER: _ClassVar[int]
    PARITY_FIELD_NUMBER: _ClassVar[int]
    decoded: bool
    erasures: int
    errors: int
    length: int
    parity: int
    def __init__(self, length: _Optional[int] = ..., parity: _Optional[int] = ..., decoded: bool = ..., errors: _Optional[int] = ..., erasures: _Optional[int] = ...) -> None: ...

class QrSymbol(_message.Message):
    __slots__ = ["blocks", "chance", "corners", "data", "lattice", "level", "light_on_dark", "mask", "mirrored", "missing", "modules", "text", "version"]
    BLOCKS_FIELD_NUMBER: _ClassVar[int]
    CHANCE_FIELD_NUMBER: _ClassVar[int]
    CORNERS_FIELD_NUMBER: _ClassVar[int]
    DATA_FIELD_NUMBER: _ClassVar[int]
    LATTICE_FIELD_NUMBER: _ClassVar[int]
    LEVEL_FIELD_NUMBER: _ClassVar[int]
    LIGHT_ON_DARK_FIELD_NUMBER: _ClassVar[int]
    MASK_FIELD_NUMBER: _ClassVar[int]
    MIRRORED_FIELD_NUMBER: _ClassVar[int]
    MISSING_FIELD_NUMBER: _ClassVar[int]
    MODULES_FIELD_NUMBER: _ClassVar[int]
    TEXT_FIELD_NUMBER: _ClassVar[int]
    VERSION_FIELD_NUMBER: _ClassVar[int]
    blocks: _containers.RepeatedCompositeFieldContainer[QrBlock]
    chance: float
    corners: _containers.RepeatedScalarFieldContainer[float]
    data: bytes
    lattice: _containers.RepeatedScalarFieldContainer[float]
    level: str
    light_on_dark: bool
    mask: int
    mirrored: bool
    missing: float
    modules: str
    text: str
    version: int
    def __init__(self, text: _Optional[str] = ..., data: _Optional[bytes] = ..., version: _Optional[int] = ..., level: _Optional[str] = ..., mask: _Optional[int] = ..., mirrored: bool = ..., light_on_dark: bool = ..., corners: _Optional[_Iterable[float]] = ..., blocks: _Optional[_Iterable[_Union[QrBlock, _Mapping]]] = ..., chance: _Optional[float] = ..., missing: _Optional[float] = ..., modules: _Optional[str] = ..., lattice: _Optional[_Iterable[float]] = ...) -> None: ...

class RadiusPlan(_message.Message):
    __slots__ = ["algorithm", "chance_candidates", "guarantee", "max_errors", "predicted_seconds"]
    ALGORITHM_FIELD_NUMBER: _ClassVar[int]
    CHANCE_CANDIDATES_FIELD_NUMBER: _ClassVar[int]
    GUARANTEE_FIELD_NUMBER: _ClassVar[int]
    MAX_ERRORS_FIELD_NUMBER: _ClassVar[int]
    PREDICTED_SECONDS_FIELD_NUMBER: _ClassVar[int]
    algorithm: Algorithm
    chance_candidates: float
    guarantee: Guarantee
    max_errors: int
    predicted_seconds: float
    def __init__(self, max_errors: _Optional[int] = ..., algorithm: _Optional[_Union[Algorithm, str]] = ..., guarantee: _Optional[_Union[Guarantee, str]] = ..., predicted_seconds: _Optional[float] = ..., chance_candidates: _Optional[float] = ...) -> None: ...

class ReceiveCounts(_message.Message):
    __slots__ = ["doubtful", "fill", "frames", "lost", "ordinary", "samples"]
    DOUBTFUL_FIELD_NUMBER: _ClassVar[int]
    FILL_FIELD_NUMBER: _ClassVar[int]
    FRAMES_FIELD_NUMBER: _ClassVar[int]
    LOST_FIELD_NUMBER: _ClassVar[int]
    ORDINARY_FIELD_NUMBER: _ClassVar[int]
    SAMPLES_FIELD_NUMBER: _ClassVar[int]
    doubtful: int
    fill: int
    frames: int
    lost: int
    ordinary: int
    samples: int
    def __init__(self, samples: _Optional[int] = ..., frames: _Optional[int] = ..., ordinary: _Optional[int] = ..., lost: _Optional[int] = ..., fill: _Optional[int] = ..., doubtful: _Optional[int] = ...) -> None: ...

class ReceiveRequest(_message.Message):
    __slots__ = ["samples", "settings"]
    SAMPLES_FIELD_NUMBER: _ClassVar[int]
    SETTINGS_FIELD_NUMBER: _ClassVar[int]
    samples: bytes
    settings: ReceiveSettings
    def __init__(self, settings: _Optional[_Union[ReceiveSettings, _Mapping]] = ..., samples: _Optional[bytes] = ...) -> None: ...

class ReceiveResponse(_message.Message):
    __slots__ = ["counts", "frames"]
    COUNTS_FIELD_NUMBER: _ClassVar[int]
    FRAMES_FIELD_NUMBER: _ClassVar[int]
    counts: ReceiveCounts
    frames: _containers.RepeatedCompositeFieldContainer[ReceivedFrame]
    def __init__(self, frames: _Optional[_Iterable[_Union[ReceivedFrame, _Mapping]]] = ..., counts: _Optional[_Union[ReceiveCounts, _Mapping]] = ...) -> None: ...

class ReceiveSettings(_message.Message):
    __slots__ = ["effort", "format", "link"]
    EFFORT_FIELD_NUMBER: _ClassVar[int]
    FORMAT_FIELD_NUMBER: _ClassVar[int]
    LINK_FIELD_NUMBER: _ClassVar[int]
    effort: int
    format: SampleFormat
    link: str
    def __init__(self, link: _Optional[str] = ..., format: _Optional[_Union[SampleFormat, str]] = ..., effort: _Optional[int] = ...) -> None: ...

class ReceivedFrame(_message.Message):
    __slots__ = ["chance", "corrected_bits", "data", "eb_n0", "offset", "ordinary"]
    CHANCE_FIELD_NUMBER: _ClassVar[int]
    CORRECTED_BITS_FIELD_NUMBER: _ClassVar[int]
    DATA_FIELD_NUMBER: _ClassVar[int]
    EB_N0_FIELD_NUMBER: _ClassVar[int]
    OFFSET_FIELD_NUMBER: _ClassVar[int]
    ORDINARY_FIELD_NUMBER: _ClassVar[int]
    chance: float
    corrected_bits: int
    data: bytes
    eb_n0: float
    offset: int
    ordinary: bool
    def __init__(self, data: _Optional[bytes] = ..., offset: _Optional[int] = ..., eb_n0: _Optional[float] = ..., corrected_bits: _Optional[int] = ..., chance: _Optional[float] = ..., ordinary: bool = ...) -> None: ...

class ReedSolomon(_message.Message):
    __slots__ = ["dimension", "length", "multipliers", "points"]
    DIMENSION_FIELD_NUMBER: _ClassVar[int]
    LENGTH_FIELD_NUMBER: _ClassVar[int]
    MULTIPLIERS_FIELD_NUMBER: _ClassVar[int]
    POINTS_FIELD_NUMBER: _ClassVar[int]
    dimension: int
    length: int
    multipliers: _containers.RepeatedScalarFieldContainer[int]
    points: Points
    def __init__(self, length: _Optional[int] = ..., dimension: _Optional[int] = ..., points: _Optional[_Union[Points, _Mapping]] = ..., multipliers: _Optional[_Iterable[int]] = ...) -> None: ...

class SampleWord(_message.Message):
    __slots__ = ["erasures", "symbols"]
    ERASURES_FIELD_NUMBER: _ClassVar[int]
    SYMBOLS_FIELD_NUMBER: _ClassVar[int]
    erasures: _containers.RepeatedScalarFieldContainer[int]
    symbols: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, symbols: _Optional[_Iterable[int]] = ..., erasures: _Optional[_Iterable[int]] = ...) -> None: ...

class ScanRequest(_message.Message):
    __slots__ = ["effort", "grid", "image", "include_modules", "prefix"]
    EFFORT_FIELD_NUMBER: _ClassVar[int]
    GRID_FIELD_NUMBER: _ClassVar[int]
    IMAGE_FIELD_NUMBER: _ClassVar[int]
    INCLUDE_MODULES_FIELD_NUMBER: _ClassVar[int]
    PREFIX_FIELD_NUMBER: _ClassVar[int]
    effort: int
    grid: str
    image: GreyImage
    include_modules: bool
    prefix: bytes
    def __init__(self, image: _Optional[_Union[GreyImage, _Mapping]] = ..., grid: _Optional[str] = ..., effort: _Optional[int] = ..., prefix: _Optional[bytes] = ..., include_modules: bool = ...) -> None: ...

class ScanResponse(_message.Message):
    __slots__ = ["symbols", "unread"]
    SYMBOLS_FIELD_NUMBER: _ClassVar[int]
    UNREAD_FIELD_NUMBER: _ClassVar[int]
    symbols: _containers.RepeatedCompositeFieldContainer[QrSymbol]
    unread: _containers.RepeatedCompositeFieldContainer[QrSymbol]
    def __init__(self, symbols: _Optional[_Iterable[_Union[QrSymbol, _Mapping]]] = ..., unread: _Optional[_Iterable[_Union[QrSymbol, _Mapping]]] = ...) -> None: ...

class SideInformation(_message.Message):
    __slots__ = ["point", "values"]
    POINT_FIELD_NUMBER: _ClassVar[int]
    VALUES_FIELD_NUMBER: _ClassVar[int]
    point: _containers.RepeatedScalarFieldContainer[int]
    values: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, point: _Optional[_Iterable[int]] = ..., values: _Optional[_Iterable[int]] = ...) -> None: ...

class SoftDecodeRequest(_message.Message):
    __slots__ = ["algorithm", "code", "include_codewords", "min_score", "payload", "positions"]
    ALGORITHM_FIELD_NUMBER: _ClassVar[int]
    CODE_FIELD_NUMBER: _ClassVar[int]
    INCLUDE_CODEWORDS_FIELD_NUMBER: _ClassVar[int]
    MIN_SCORE_FIELD_NUMBER: _ClassVar[int]
    PAYLOAD_FIELD_NUMBER: _ClassVar[int]
    POSITIONS_FIELD_NUMBER: _ClassVar[int]
    algorithm: Algorithm
    code: CodeRef
    include_codewords: bool
    min_score: float
    payload: PayloadCheck
    positions: _containers.RepeatedCompositeFieldContainer[WeightedSymbols]
    def __init__(self, code: _Optional[_Union[CodeRef, _Mapping]] = ..., positions: _Optional[_Iterable[_Union[WeightedSymbols, _Mapping]]] = ..., min_score: _Optional[float] = ..., include_codewords: bool = ..., algorithm: _Optional[_Union[Algorithm, str]] = ..., payload: _Optional[_Union[PayloadCheck, _Mapping]] = ...) -> None: ...

class SoftDecodeResponse(_message.Message):
    __slots__ = ["candidates", "min_score", "report"]
    CANDIDATES_FIELD_NUMBER: _ClassVar[int]
    MIN_SCORE_FIELD_NUMBER: _ClassVar[int]
    REPORT_FIELD_NUMBER: _ClassVar[int]
    candidates: _containers.RepeatedCompositeFieldContainer[Candidate]
    min_score: float
    report: DecodeReport
    def __init__(self, candidates: _Optional[_Iterable[_Union[Candidate, _Mapping]]] = ..., report: _Optional[_Union[DecodeReport, _Mapping]] = ..., min_score: _Optional[float] = ...) -> None: ...

class SubspaceEvasive(_message.Message):
    __slots__ = ["checks", "degree", "seed"]
    CHECKS_FIELD_NUMBER: _ClassVar[int]
    DEGREE_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    checks: int
    degree: int
    seed: int
    def __init__(self, checks: _Optional[int] = ..., seed: _Optional[int] = ..., degree: _Optional[int] = ...) -> None: ...

class SymbolList(_message.Message):
    __slots__ = ["symbols"]
    SYMBOLS_FIELD_NUMBER: _ClassVar[int]
    symbols: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, symbols: _Optional[_Iterable[int]] = ...) -> None: ...

class WeightedSymbols(_message.Message):
    __slots__ = ["symbols", "weights"]
    SYMBOLS_FIELD_NUMBER: _ClassVar[int]
    WEIGHTS_FIELD_NUMBER: _ClassVar[int]
    symbols: _containers.RepeatedScalarFieldContainer[int]
    weights: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, symbols: _Optional[_Iterable[int]] = ..., weights: _Optional[_Iterable[float]] = ...) -> None: ...

class Algorithm(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class Guarantee(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class SampleFormat(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class Slices(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []
